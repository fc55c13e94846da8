using LsvStream.Domain.Conventions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Quotes;
using static LsvStream.Ingest.Tests.TestFeed;

namespace LsvStream.Ingest.Tests.Screening;

public sealed class AheadTests
{
    private const int Hour = 3600;

    private static readonly double[] SteadyRates = [.. Enumerable.Repeat(1.127, 25)];

    public static TheoryData<Running> Ways => EveryWay;

    [Theory, MemberData(nameof(Ways))]
    public void A_spot_stamped_ahead_blocks_no_true_tick_and_leaves_no_trace(Running running)
    {
        var feed = Opened(running).SendMisstamped(Spot(1.14, 8 * Hour)).Ticks(2, 1.128);

        Assert.Equal((1.128, 1.128, Start.AddSeconds(2)), (feed.Rate, feed.High, feed.AsOf));
        Assert.Equal([new(Start, Start.AddSeconds(2))], feed.Market.SpotCoverage.ToList());
    }

    [Theory, MemberData(nameof(Ways))]
    public void In_a_steady_feed_nothing_stamped_ahead_rolls_the_date_even_for_a_moment(Running running)
    {
        var feed = Opened(running).Ticks(2, SteadyRates)
            .SendMisstamped(Spot(1.14, 8 * Hour))
            .SendMisstamped([.. Tenors.Select(tenor => Swap(tenor, 0.041, 23 * Hour))])
            .SendMisstamped([.. Tenors.Select(tenor => Vol(tenor, 0.081, 8 * Hour))])
            .Ticks(30, 1.128)
            .Send(Vol("1Y", 0.082, 31));

        AssertNeverRolled(feed);
        Assert.Equal((1.128, 0.082), (feed.High, feed.ValueOf(Vol("1Y", 0, 0))));
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_lone_rate_stamped_ahead_rolls_nothing_and_yields_to_the_next(Running running)
    {
        var feed = Opened(running).SendMisstamped(Swap("3M", 0.041, 23 * Hour));
        Assert.Equal(HoldCause.Ahead, Assert.Single(feed.Market.Held).Cause);

        feed.Ticks(2, 1.128).Send(Swap("3M", 0.042, 3));
        Assert.Equal(0.042, feed.ValueOf(Swap("3M", 0, 0)));
        Assert.Empty(feed.Market.Held);
        AssertNeverRolled(feed);
    }

    [Theory, MemberData(nameof(Ways))]
    public void What_release_one_stored_with_quotes_ahead_heals(Running running)
    {
        var received = running.HasFlag(Running.Live) ? Start : Start.AddYears(1);
        var ahead = Spot(1.13, 8 * Hour);
        var history = new SpotHistory();
        history.Add(new(Start, received, 1.127));
        history.Add(new(ahead.Time, received, ahead.Rate));
        var others = WholeMarket().Where(quote => quote is not FxSpotQuote);
        var stored = new MarketSnapshot(Pair, 1, [.. others, ahead, Swap("6M", 0.04, 23 * Hour)])
        {
            SpotExtremes = history.Extremes,
        };

        var feed = new TestFeed(running, stored: stored).Ticks(5, 1.128);

        Assert.Equal((1.128, 1.128, Start.AddSeconds(5)), (feed.Rate, feed.High, feed.AsOf));
    }

    [Theory, MemberData(nameof(Ways))]
    public void After_an_outage_the_feed_is_followed_by_its_second_tick_and_the_gap_shows(Running running)
    {
        var feed = Opened(running).Ticks(2, SteadyRates).Ticks(30 * Hour, 1.15, 1.149);

        Assert.Equal((1.149, 1.15, 2), (feed.Rate, feed.High, feed.Market.SpotCoverage.Length));
    }

    [Theory]
    [InlineData(Running.Live, new[] { 1.16 })]
    [InlineData(Running.Live | Running.Restarting, new[] { 1.161, 1.16 })]
    [InlineData(Running.Replayed, new[] { 1.16, 1.16, 1.16 })]
    [InlineData(Running.Restarting, new[] { 1.16, 1.16, 1.16 })]
    public void A_stale_tick_erases_none_that_the_clock_or_their_number_bears_out(Running running, double[] rates)
    {
        var feed = Opened(running).Ticks(5 * Hour, rates).SendMisstamped(Spot(1.127, 2));

        Assert.Equal((1.16, rates[0]), (feed.Rate, feed.High));
        Assert.Empty(feed.Market.Controls);
    }

    [Theory, MemberData(nameof(Ways))]
    public void Ticks_that_a_stale_one_made_look_ahead_count_again_when_the_feed_goes_on_from_them(Running running)
    {
        var feed = Opened(running).Ticks(5 * Hour, 1.165, 1.16).SendMisstamped(Spot(1.127, 2));
        Assert.True(feed.Rate == 1.16 || !feed.Market.Held.IsEmpty, "Spot went back, and nothing casts doubt on it.");

        feed.Ticks(5 * Hour + 2, 1.159);
        Assert.Equal((1.159, 1.165), (feed.Rate, feed.High));
        Assert.Empty(feed.Market.Controls);
        Assert.Empty(feed.Market.Held);
    }

    [Fact]
    public void A_late_tick_that_shows_others_to_be_ahead_erases_none_that_were_on_time()
    {
        var feed = Opened(Running.Live).Ticks(10, 1.135, 1.128);
        for (var second = 0; second < 3; second++)
            feed.SendMisstamped(Spot(1.129, 8 * Hour + second));
        Assert.Equal(1.129, feed.Rate);

        feed.SendMisstamped(Spot(1.127, 5));

        Assert.Equal((1.128, 1.135), (feed.Rate, feed.High));
    }

    [Theory, MemberData(nameof(Ways))]
    public void When_spot_stops_the_other_quotes_still_move_the_date(Running running)
    {
        var feed = Opened(running).Ticks(2, SteadyRates);

        feed.Send([.. WholeMarket(72 * Hour).Where(quote => quote is not FxSpotQuote)]);

        Assert.Equal(Start.AddHours(72), feed.AsOf);
        Assert.Empty(feed.Market.Held);
    }

    [Fact]
    public void Files_dated_later_today_are_taken_whole()
    {
        var feed = new TestFeed(Running.Live)
            .SendMisstamped(WholeMarket(2 * Hour))
            .SendMisstamped(WholeMarket(6 * Hour));

        Assert.All(feed.Market.Quotes, quote => Assert.Equal(Start.AddHours(6), quote.Time));
    }

    [Fact]
    public void A_daily_series_that_partitions_reorder_does_not_go_back()
    {
        var feed = Opened(Running.Replayed).Ticks(48 * Hour, 1.14).Ticks(24 * Hour, 1.13);

        Assert.Equal((1.14, 3), (feed.Rate, feed.Market.SpotExtremes.Length));
    }

    private static void AssertNeverRolled(TestFeed feed) => Assert.All(
        feed.History.SelectMany(market => market.Quotes),
        quote => Assert.Equal(FxDay.ValuationDate(Start), FxDay.ValuationDate(quote.Time)));
}
