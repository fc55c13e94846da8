using System.Text.RegularExpressions;
using LsvStream.Messaging;

namespace LsvStream.Host.Tests.Docs;

public sealed class AsyncApiTests
{
    private static readonly string Folder = Path.Combine(TestFiles.Root, "schemas");
    private static readonly string Text = File.ReadAllText(Path.Combine(Folder, "asyncapi.yaml"));

    [Fact]
    public void It_has_every_topic_that_users_meet_with_its_cleanup_policy()
    {
        var described = Regex.Matches(Text, @"(?s)address: lsv\.(\S+).*?cleanup\.policy: \[(\w+)\]")
            .Select(channel => $"{channel.Groups[1]} {channel.Groups[2]}");
        var ours = Topics.All.Where(topic => topic != Topics.Removals)
            .Select(topic => $"{topic.Suffix} {(topic.IsCompacted ? "compact" : "delete")}");

        Assert.Equal(ours.Order(), described.Order());
    }

    [Fact]
    public void Every_payload_is_one_of_our_schemas()
    {
        var files = Regex.Matches(Text, @"payload: \{ \$ref: (\S+)").Select(payload => payload.Groups[1].Value)
            .ToList();

        Assert.Equal(Regex.Count(Text, "address:"), files.Count);
        Assert.All(files, file => Assert.True(File.Exists(Path.Combine(Folder, file)), file));
    }
}
