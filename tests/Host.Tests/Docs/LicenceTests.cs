using System.Text.Json;
using System.Text.RegularExpressions;

namespace LsvStream.Host.Tests.Docs;

public sealed class LicenceTests
{
    [Fact]
    public void Every_package_that_the_tool_ships_has_its_licence_beside_it()
    {
        var folder = Path.Combine(AppContext.BaseDirectory, "licenses");
        var list = File.ReadAllText(Path.Combine(folder, "README.md"));
        var manifest = JsonElement.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "lsv.deps.json")));
        var shipped = manifest.GetProperty("libraries").EnumerateObject()
            .Where(library => library.Value.GetProperty("type").ValueEquals("package"))
            .Select(library => library.Name.Split('/')[0]).ToList();

        Assert.Contains("CSparse", shipped);
        Assert.Empty(shipped.Except(list.Split(['|', ',', ' '])));
        Assert.All(
            Regex.Matches(list, @"\]\((.+?)\)"),
            link => Assert.True(File.Exists(Path.Combine(folder, link.Groups[1].Value)), link.Value));
    }
}
