using System.Diagnostics;
using LsvStream.EmbeddedBroker;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Service;

namespace LsvStream.EndToEnd.Tests.Faults;

/// <summary>Whatever stops the marks is named by an alarm, which ends when they go on.</summary>
public sealed class StallTests
{
    private const string Behind = "lsv_marks_behind_seconds{pair=\"EURUSD\"}";

    [Fact]
    public async Task Each_right_that_is_taken_away_shows_with_how_far_the_marks_trail()
    {
        await Task.WhenAll(
            WithoutAsync(TopicRights.Write, "lsv.marks", "writable", "marksBehind", "EURUSD"),
            WithoutAsync(TopicRights.Read, "lsv.models", "readable", "marksBehind", "EURUSD"),
            WithoutAsync(TopicRights.Read, "lsv.quotes.fx", "readable", "quotesWaiting", ""));
    }

    [Fact]
    public async Task A_publisher_tells_a_market_that_only_repeats_itself_from_one_whose_calibrator_has_gone()
    {
        await using var kafka = TestKafka.StartEmbedded();
        var service = kafka.Serve("ingest,publisher", Harm.QuickAlarms);
        var calibrator = kafka.Serve("calibrator");
        await kafka.Wire.MarkOneTradeAsync("t");
        await kafka.Wire.TickAsync(1.1, second: 0, pair: "AUDUSD");
        await kafka.Wire.WaitForAsync("status", "AUDUSD");
        await calibrator.StopAsync();

        await kafka.Wire.TickAsync(1.1, second: 1);
        await kafka.Wire.SendAsync(SmallMarket.Of("GBPUSD"));
        await service.AlarmAsync("marksBehind", "EURUSD");
        // A pair that has never had a model is behind too, unless it is known to lack quotes.
        await service.AlarmAsync("marksBehind", "GBPUSD");
        Assert.False(await service.HasAlarmAsync("marksBehind", "AUDUSD"));
        kafka.Serve("calibrator");

        await service.HealthyAsync();
        await service.MetricAsync(Behind, seconds => seconds == 0);
    }

    [Fact]
    public async Task A_wait_for_ingest_and_the_wait_for_a_model_after_it_count_as_one()
    {
        const double waitedForIngest = 3;
        await using var kafka = TestKafka.StartEmbedded();
        var publisher = kafka.Serve("publisher");
        var others = kafka.Serve("ingest,calibrator");
        await kafka.Wire.MarkOneTradeAsync("t");
        await others.StopAsync();
        await kafka.Wire.TickAsync(1.101, second: 1);
        await publisher.MetricAsync("lsv_quotes_waiting_seconds", seconds => seconds > waitedForIngest);

        var sinceIngest = Stopwatch.StartNew();
        kafka.Serve("ingest");
        await publisher.MetricAsync("lsv_quotes_waiting_seconds", seconds => seconds == 0);

        // Later than any reading that still holds the wait for Ingest alone.
        await Task.Delay(TimeSpan.FromSeconds(2), TestContext.Current.CancellationToken);
        await publisher.MetricAsync(Behind, seconds => seconds > sinceIngest.Elapsed.TotalSeconds);
    }

    private static async Task WithoutAsync(TopicRights right, string topic, string gauge, string alarm, string subject)
    {
        await using var kafka = TestKafka.StartEmbedded();
        var service = kafka.Serve(null, Harm.QuickAlarms);
        await kafka.Wire.MarkOneTradeAsync("t");
        var access = $"lsv_topic_{gauge}{{topic=\"{topic}\"}}";

        kafka.Embedded!.Faults.Deny(topic, right);
        // A fetch that was already waiting may still be answered.
        if (right == TopicRights.Read)
            await service.MetricAsync(access, can => can == 0);
        await kafka.Wire.TickAsync(1.101, second: 1);

        await service.MetricAsync(access, can => can == 0);
        await service.AlarmAsync(alarm, subject);
        await service.MetricAsync(Behind, seconds => seconds > 3);
        Assert.False(await service.IsReadyAsync());
        var health = await service.GetAsync("/health");
        Assert.Equal(503, health.Status);
        Assert.Contains($"{topic} cannot be", health.Body, StringComparison.Ordinal);

        kafka.Embedded.Faults.Allow(topic);
        await kafka.Wire.MarkAtAsync("t", 1.101);
        await service.HealthyAsync();
        await service.MetricAsync(access, can => can == 1);
    }
}
