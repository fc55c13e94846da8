using LsvStream.Domain.Markets;
using LsvStream.Domain.Quotes;
using static LsvStream.Ingest.Tests.TestFeed;

namespace LsvStream.Ingest.Tests.Screening;

public sealed class SpotJumpTests
{
    private const int Hour = 3600;

    public static TheoryData<Running> Ways => EveryWay;

    [Theory, MemberData(nameof(Ways))]
    public void Lone_wild_ticks_reach_no_snapshot_and_are_reported(Running running)
    {
        var feed = Opened(running).Ticks(2, 1.227, 1.128, 11.27, 0.1127, 1.227, 1.126, 1 / 1.127, 1.227, 1.227, 1.127);

        var shown = feed.History.SelectMany(market => market.Quotes).OfType<FxSpotQuote>();
        Assert.All(shown, spot => Assert.InRange(spot.Rate, 1.126, 1.128));
        Assert.Equal((1.128, 1.126), (feed.High, feed.Low));
        Assert.Equal(7, feed.Reports.Count(report => report.Contains("EURUSD spot", StringComparison.Ordinal)));
        Assert.Empty(feed.Market.Held);
    }

    [Theory, MemberData(nameof(Ways))]
    public void Repeats_of_one_wild_tick_confirm_nothing(Running running)
    {
        var feed = Opened(running).Send(Spot(1.227, 2)).Send(Spot(1.227, 2)).Send(Spot(1.227, 2), Spot(1.227, 2));
        Assert.Equal(1.127, feed.Rate);

        feed.Ticks(3, [.. Enumerable.Repeat(11.27, 10)]);
        Assert.Equal(1.127, feed.High);
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_true_gap_stands_at_its_third_tick_and_its_first_counts(Running running)
    {
        var feed = Opened(running).Ticks(2, 1.06, 1.08);
        Assert.Equal((1.127, 2), (feed.Rate, feed.Market.Held.Length));

        feed.Ticks(4, 1.085);
        Assert.Equal((1.085, 1.06), (feed.Rate, feed.Low));
        Assert.Equal(Start.AddSeconds(2), feed.Market.SpotExtremes[0].Lows[0].Time);
        Assert.Empty(feed.Market.Controls);
    }

    [Theory]
    [InlineData(0.97, new[] { 1.08, 1.03, 0.97 })]
    [InlineData(1.07, new[] { 1.07, 11.27, 1.08, 1.08 })]
    [InlineData(1.10, new[] { 1.10, 1.107 })]
    public void A_gap_counts_though_it_runs_on_is_interrupted_or_retreats_inside_the_limit(double low, double[] rates)
    {
        var feed = Opened(Running.Live).Ticks(2, rates);

        Assert.Equal((rates[^1], low, 1.127), (feed.Rate, feed.Low, feed.High));
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_wild_first_tick_is_voided_by_those_that_follow(Running running)
    {
        var feed = new TestFeed(running).Ticks(0, 11.27, 1.127, 1.128, 1.126);

        Assert.Equal((1.126, 1.128), (feed.Rate, feed.High));
        Assert.True(feed.Market.IsVoided(Start));
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_wild_tick_that_a_pause_let_in_is_voided_when_spot_is_back(Running running)
    {
        var feed = Opened(running).Ticks(22 * Hour, 1.227);
        Assert.Equal(1.227, feed.Rate);

        feed.Ticks(22 * Hour + 1, 1.128, 1.129, 1.128);
        Assert.Equal((1.128, 1.129), (feed.Rate, feed.High));
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_wild_tick_that_a_pause_let_in_is_voided_though_spot_has_moved_in_the_pause(Running running)
    {
        var feed = Opened(running).Ticks(22 * Hour, 1.227, 1.155, 1.156, 1.155);

        Assert.Equal((1.155, 1.156), (feed.Rate, feed.High));
    }

    [Theory, MemberData(nameof(Ways))]
    public void The_first_tick_after_a_pause_stands_if_spot_stays_nearer_to_it(Running running)
    {
        var feed = Opened(running).Ticks(22 * Hour, 1.227, 1.19, 1.191, 1.19);

        Assert.Equal((1.19, 1.227), (feed.Rate, feed.High));
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_wild_tick_does_not_come_back_when_its_void_gives_way_to_later_ones(Running running)
    {
        var feed = Opened(running);
        for (var pause = 1; pause <= 12; pause++)
            feed.Ticks(pause * 5 * Hour, 1.17, 1.127, 1.128, 1.127);

        Assert.False(feed.Market.IsVoided(Start.AddHours(5)));
        Assert.Equal(1.128, feed.High);
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_late_tick_counts_only_if_it_is_in_line_with_its_day(Running running)
    {
        var feed = Opened(running).Ticks(10, 1.128).Ticks(3, 1.227, 1.135);

        Assert.Equal((1.128, 1.135), (feed.Rate, feed.High));
        Assert.Contains("late", Assert.Single(feed.Reports), StringComparison.Ordinal);
    }

    [Theory, MemberData(nameof(Ways))]
    public void Ticks_while_the_market_is_shut_touch_nothing_and_leave_no_gap(Running running)
    {
        const int fridayClose = 76 * Hour, mondayOpening = 120 * Hour;
        var feed = Opened(running).Ticks(fridayClose - 1, 1.127, 1.128, 1.14).Ticks(90 * Hour, 1.11, 1.11, 1.11);
        Assert.Equal((1.128, 1.128, 1.127), (feed.Rate, feed.High, feed.Low));
        Assert.Single(feed.Reports);

        feed.Ticks(mondayOpening, 1.13);
        Assert.Equal(1.13, feed.Rate);
        SpotPeriod[] watched =
        [
            new(Start, Start.AddSeconds(1)),
            new(Start.AddSeconds(fridayClose - 1), Start.AddSeconds(mondayOpening)),
        ];
        Assert.Equal(watched, feed.Market.SpotCoverage);
    }

    [Fact]
    public void The_day_up_to_each_cut_outlives_later_extremes()
    {
        const int newYorkCut = 21 * Hour;
        var feed = Opened(Running.Restarting).Ticks(newYorkCut - 2, 1.13, 1.12, 1.125, 1.135, 1.115);

        var cut = Assert.Single(feed.Market.SpotExtremes[^1].Cuts);
        Assert.Equal(Start.AddSeconds(newYorkCut), cut.At);
        Assert.Equal([1.13, 1.12, 1.125], [cut.High.Rate, cut.Low.Rate, cut.Last.Rate]);
    }

    [Fact]
    public void The_daily_series_across_the_referendum_replays_with_no_spot_held_and_replays_again_harmlessly()
    {
        var quotes = File.ReadLines(TestFiles.External("markets/GBPUSD-2016-series.jsonl"))
            .Select(line => QuoteJson.Parse(System.Text.Encoding.UTF8.GetBytes(line.Replace("GBP", "EUR"))).Value[0])
            .ToList();
        var feed = new TestFeed();
        foreach (var day in quotes.GroupBy(quote => quote.Time))
        {
            day.ToList().ForEach(quote => feed.Send(quote));
            Assert.All(day, quote => Assert.Equal(QuoteValue.Of(quote), feed.ValueOf(quote)));
            Assert.Empty(feed.Market.Held);
        }
        var last = feed.Market;

        quotes.ForEach(quote => feed.Send(quote));
        Assert.Equal(last.Quotes.ToList(), feed.Market.Quotes);
        Assert.Empty(feed.Reports);
    }
}
