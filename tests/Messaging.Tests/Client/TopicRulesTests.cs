using LsvStream.Messaging.Client;

namespace LsvStream.Messaging.Tests.Client;

/// <summary>The embedded broker has no admin API, so the rules are tested here and the calls only on a real Kafka.</summary>
public sealed class TopicRulesTests
{
    [Theory]
    [InlineData("models", 32, "compact", null, null)]
    [InlineData("models", 0, null, null, "does not exist")]
    [InlineData("models", 32, "delete", null, "not compact")]
    [InlineData("trades", 8, "compact,delete", null, "not compact")]
    [InlineData("quotes.fx", 8, "compact", null, "not delete")]
    [InlineData("markets", 1, "compact", null, "one partition")]
    [InlineData("markets", 32, "compact", 64, "not 64")]
    [InlineData("marks", 8, "compact", 64, null)]
    public void A_topic_that_would_lose_data_or_cannot_share_work_is_reported(
        string suffix, int partitions, string? policy, int? wanted, string? problem)
    {
        var found = TopicRules.ProblemOf(Topics.All.Single(topic => topic.Suffix == suffix), partitions, policy, wanted);

        Assert.True(problem is null ? found is null : found?.Contains(problem, StringComparison.Ordinal), found);
    }

    [Fact]
    public void Topics_as_we_create_them_pass_our_own_check() => Assert.All(Topics.All, topic =>
    {
        var made = TopicRules.Specify(topic, "any", 48, null);
        Assert.Null(TopicRules.ProblemOf(topic, made.NumPartitions, made.Configs["cleanup.policy"], 48));
    });
}
