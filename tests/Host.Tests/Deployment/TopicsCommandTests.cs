using LsvStream.EmbeddedBroker;
using LsvStream.Host.Cli;
using LsvStream.Host.Tests.Support;
using LsvStream.Messaging;

namespace LsvStream.Host.Tests.Deployment;

/// <summary><c>lsv topics</c> and <c>lsv feed</c>, on a broker that says it is Apache Kafka.</summary>
public sealed class TopicsCommandTests
{
    private static readonly List<Topic> Needed = [.. Topics.All.Where(topic => !topic.IsOptional)];

    [Theory]
    [InlineData(1, false, 1, "1")]
    [InlineData(1, true, 1, "1")]
    [InlineData(3, false, 3, "2")]
    [InlineData(5, true, 3, "2")]
    public async Task New_topics_are_compacted_and_replicated(
        int brokers, bool autoCreates, int replicas, string inSync)
    {
        using var kafka = NewCluster(brokers, autoCreates);
        Assert.Equal(ExitCode.Failed, (await TopicsAsync(kafka, "--check")).ExitCode);
        Assert.Empty(kafka.Topics.All);

        (await TopicsAsync(kafka)).Succeeded();

        Assert.All(Topics.All, topic =>
        {
            var made = kafka.Topics.Find($"lsv.{topic.Suffix}")!;
            Assert.Equal(topic.IsCompacted, made.IsCompacted);
            Assert.Equal(topic.Partitions, made.Partitions.Length);
            Assert.Equal(replicas, made.Partitions[0].Replicas.Length);
            Assert.Equal(inSync, made.Setting("min.insync.replicas"));
        });
        var table = (await TopicsAsync(kafka, "--check")).Succeeded();
        Assert.Matches($"lsv.trades +8 +compact +{replicas} +{inSync} +16 MiB +ok", table);
    }

    [Fact]
    public async Task Repair_mends_the_topics_that_auto_creation_made_and_keeps_their_records()
    {
        using var kafka = NewCluster();
        Needed.ForEach(topic => kafka.Topics.Create($"lsv.{topic.Suffix}"));
        (await FeedAsync(kafka, TestFiles.Sample("eurusd-trades.csv"))).Succeeded();
        var trades = kafka.Topics.Find("lsv.trades")!;
        var check = await TopicsAsync(kafka, "--check");
        Assert.Equal(ExitCode.Failed, check.ExitCode);
        Assert.Matches("lsv.trades .*not compact.*segment.bytes is 1073741824", check.Output);

        var account = (await TopicsAsync(kafka, "--repair")).Succeeded();

        Assert.Matches("Mended lsv.trades: set cleanup.policy=compact.*send that again", account);
        Assert.Equal(Topics.PairPartitions, kafka.Topics.Find("lsv.models")!.Partitions.Length);
        // More partitions would part a trade from its tombstone.
        Assert.Equal(trades.Partitions, kafka.Topics.Find("lsv.trades")!.Partitions);
        Assert.True(trades.Partitions[0].End > 0);
        (await TopicsAsync(kafka, "--check")).Succeeded();
    }

    [Fact]
    public async Task Too_few_replicas_hold_up_no_deployment_but_fail_a_check_and_cannot_be_mended()
    {
        using var kafka = NewCluster(brokers: 3);
        kafka.Topics.Create("lsv.marks", 8, 1, new Dictionary<string, string> { ["cleanup.policy"] = "compact" });
        kafka.Topics.Create("lsv.rejects", 1, 3);

        var plain = (await TopicsAsync(kafka)).Succeeded();
        var repair = await TopicsAsync(kafka, "--repair");

        Assert.Matches("lsv.marks .*1 of 3 replicas", plain);
        Assert.Matches("lsv.rejects .*min.insync.replicas is 1", plain);
        Assert.Equal(ExitCode.Failed, repair.ExitCode);
        Assert.Matches("Cannot mend lsv.marks: .*kafka-reassign-partitions", repair.Output);
        Assert.Equal("2", kafka.Topics.Find("lsv.rejects")!.Setting("min.insync.replicas"));
        Assert.Equal(ExitCode.Failed, (await TopicsAsync(kafka, "--check")).ExitCode);
    }

    [Fact]
    public async Task A_topic_that_has_grown_holds_up_no_deployment_but_one_with_too_few_partitions_does()
    {
        using var kafka = NewCluster();
        (await TopicsAsync(kafka, "--partitions", "8")).Succeeded();
        kafka.Topics.Grow("lsv.models", 16);

        var table = (await TopicsAsync(kafka, "--partitions", "8")).Succeeded();

        Assert.Matches("lsv.models .*16 partitions, not 8", table);
        Assert.Equal(ExitCode.Failed, (await TopicsAsync(kafka, "--partitions", "16")).ExitCode);
    }

    [Fact]
    public async Task A_topic_that_is_made_while_one_of_three_brokers_is_down_has_three_replicas()
    {
        using var kafka = NewCluster(brokers: 3);
        (await TopicsAsync(kafka)).Succeeded();
        kafka.Topics.Delete("lsv.marks");
        kafka.SetDown(3, true);

        (await TopicsAsync(kafka)).Succeeded();

        Assert.Equal(3, kafka.Topics.Find("lsv.marks")!.Partitions[0].Replicas.Length);
    }

    [Theory]
    [InlineData("segment.ms", "2")]
    [InlineData("min.insync.replicas", "1")]
    public async Task A_service_that_refuses_our_tuning_gets_compaction_alone(string refused, string inSync)
    {
        using var kafka = NewCluster(brokers: 3);
        kafka.Faults.RefusedSettings = [refused];

        var run = await TopicsAsync(kafka);

        run.Succeeded();
        Assert.Matches($"warning: lsv.trades was made without .*{refused}", run.Error);
        Assert.True(kafka.Topics.Find("lsv.trades")!.IsCompacted);
        Assert.Equal(inSync, kafka.Topics.Find("lsv.trades")!.Setting("min.insync.replicas"));
    }

    [Fact]
    public async Task Users_set_any_topic_s_settings_and_a_wrong_one_is_named()
    {
        using var kafka = NewCluster();
        using var folder = new ScratchFolder();
        string Config(string topics)
        {
            File.WriteAllText(folder["settings.json"], $$"""{"kafka":{"topics":{{topics}} } }""");
            return folder["settings.json"];
        }

        var misspelt = await TopicsAsync(kafka, "--config", Config("""{"mark":{}}"""));
        var forgetful = await TopicsAsync(
            kafka, "--config", Config("""{"trades":{"config":{"cleanup.policy":"delete"}}}"""));
        var own = Config("""{"*":{"config":{"segment.bytes":"52428800"}},"quotes.fx":{"partitions":3}}""");
        (await TopicsAsync(kafka, "--config", own)).Succeeded();

        Assert.Contains("'mark', which is none of", misspelt.Error, StringComparison.Ordinal);
        Assert.Contains("must be compact", forgetful.Error, StringComparison.Ordinal);
        Assert.Equal("52428800", kafka.Topics.Find("lsv.marks")!.Setting("segment.bytes"));
        Assert.Equal(3, kafka.Topics.Find("lsv.quotes.fx")!.Partitions.Length);
    }

    [Fact]
    public async Task A_cluster_that_refuses_admin_calls_is_used_as_it_is_and_is_not_called_ok()
    {
        using var kafka = NewCluster(autoCreates: true);
        kafka.Faults.RefusesAdmin = true;
        var bare = await TopicsAsync(kafka);
        Needed.ForEach(topic => kafka.Topics.Create($"lsv.{topic.Suffix}", topic.Partitions));

        var table = (await TopicsAsync(kafka)).Succeeded();

        Assert.Equal(ExitCode.Failed, bare.ExitCode);
        Assert.Contains("creating one was refused", bare.Error, StringComparison.Ordinal);
        Assert.Matches("lsv.trades .*could not be read", table);
        Assert.Matches("lsv.controls .*absent, which turns off controls", table);
        Assert.Equal(Needed.Count, kafka.Topics.All.Count());
    }

    [Fact]
    public async Task Feed_needs_rights_only_on_the_topics_that_it_writes()
    {
        using var kafka = NewCluster();
        foreach (var topic in Topics.All.Where(topic => topic != Topics.Trades))
            kafka.Faults.Deny($"lsv.{topic.Suffix}", TopicRights.All);

        (await FeedAsync(kafka, TestFiles.Sample("eurusd-trades.csv"))).Succeeded();
        var quotes = await FeedAsync(kafka, TestFiles.Sample("eurusd-grid.csv"));

        Assert.True(Assert.Single(kafka.Topics.All).IsCompacted);
        Assert.Contains("no topic lsv.quotes.fx, or none that this user", quotes.Error, StringComparison.Ordinal);
    }

    private static LoopbackBroker NewCluster(int brokers = 1, bool autoCreates = false) =>
        new(new BrokerSetup { Brokers = brokers, AutoCreatesTopics = autoCreates, ClusterId = "kafka" });

    private static Task<Outcome> TopicsAsync(LoopbackBroker kafka, params string[] flags) =>
        Lsv.Run(["topics", "--bootstrap", kafka.Bootstrap, "--wait", "60s", .. flags]);

    private static Task<Outcome> FeedAsync(LoopbackBroker kafka, string file) =>
        Lsv.Run("feed", file, "--bootstrap", kafka.Bootstrap, "--wait", "60s");
}
