using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace LsvStream.Host.Tests;

/// <summary>Holds the table in docs/architecture.md of which project may use which.</summary>
public sealed partial class DependencyTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Domain"] = [],
        ["Quant"] = ["Domain"],
        ["Engine"] = ["Domain", "Quant"],
        ["Files"] = ["Domain"],
        ["Studies"] = ["Domain", "Quant", "Engine"],
        ["Messaging"] = ["Domain"],
        ["EmbeddedBroker"] = ["Domain", "Messaging"],
        ["Ingest"] = ["Domain", "Messaging"],
        ["Calibrator"] = ["Domain", "Messaging", "Engine"],
        ["Publisher"] = ["Domain", "Messaging", "Quant", "Engine"],
        ["Host"] =
        [
            "Domain", "Quant", "Engine", "Files", "Studies", "Messaging", "EmbeddedBroker", "Ingest", "Calibrator",
            "Publisher",
        ],
    };

    [Fact]
    public void Each_project_refers_only_to_those_that_it_may_use()
    {
        var projects = Directory.GetFiles(Path.Combine(TestFiles.Root, "src"), "*.csproj", SearchOption.AllDirectories)
            .ToDictionary(NameOf, path => XDocument.Load(path).Descendants("ProjectReference")
                .Select(reference => NameOf(reference.Attribute("Include")!.Value)));

        Assert.Equal(MayUse.Keys.Order(), projects.Keys.Order());
        Assert.All(projects, project => Assert.Empty(project.Value.Except(MayUse[project.Key])));
    }

    [Fact]
    public void No_project_reaches_another_through_a_third()
    {
        const string prefix = "LsvStream.";
        foreach (var (project, allowed) in MayUse.Where(row => row.Key != "Host"))
        {
            var used = Assembly.Load(prefix + project).GetReferencedAssemblies()
                .Select(assembly => assembly.Name!)
                .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
                .Select(name => name[prefix.Length..]);
            Assert.Empty(used.Except(allowed));
        }
    }

    [Theory]
    [InlineData("Domain")]
    [InlineData("Quant")]
    public void The_libraries_do_no_input_or_output_and_read_no_clock(string project) =>
        Assert.DoesNotContain(MembersUsedBy(project), member =>
            Ambient().IsMatch(member) || WallClock().IsMatch(member));

    [Theory]
    [InlineData("Engine")]
    [InlineData("Messaging")]
    [InlineData("Ingest")]
    [InlineData("Calibrator")]
    [InlineData("Publisher")]
    public void The_roles_take_the_time_from_an_injected_clock(string project) =>
        Assert.DoesNotContain(MembersUsedBy(project), WallClock().IsMatch);

    [Fact]
    public void The_scan_finds_the_file_access_that_Files_is_known_to_have() =>
        Assert.Contains(MembersUsedBy("Files"), Ambient().IsMatch);

    private static string NameOf(string path) => Path.GetFileNameWithoutExtension(path.Replace('\\', '/'));

    /// <summary>
    /// Every member of another assembly that the compiled code calls, as <c>Namespace.Type.Member</c>.
    /// </summary>
    private static List<string> MembersUsedBy(string project)
    {
        using var image = new PEReader(File.OpenRead(Assembly.Load($"LsvStream.{project}").Location));
        var metadata = image.GetMetadataReader();
        return
        [
            .. from member in metadata.MemberReferences.Select(metadata.GetMemberReference)
               where member.Parent.Kind == HandleKind.TypeReference
               let type = metadata.GetTypeReference((TypeReferenceHandle)member.Parent)
               select string.Join('.', new[] { type.Namespace, type.Name, member.Name }.Select(metadata.GetString)),
        ];
    }

    [GeneratedRegex(
        @"^System\.(IO\.(File|Directory)|Net\.|Console|Environment\.GetEnv|TimeProvider|Diagnostics\.Stopwatch)")]
    private static partial Regex Ambient();

    [GeneratedRegex(@"^(System\.DateTime(Offset)?\.get_(Now|UtcNow|Today)|NodaTime\.SystemClock\.)")]
    private static partial Regex WallClock();
}
