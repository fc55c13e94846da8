using LsvStream.Domain.Markets;
using LsvStream.Domain.Quotes;
using static LsvStream.Ingest.Tests.TestFeed;

namespace LsvStream.Ingest.Tests.Screening;

public sealed class TermJumpTests
{
    private const int Day = 86_400;

    private static readonly Quote[] Wild =
        [Vol("5Y", 0.16, 2), Swap("5Y", 0, 2), Points("1Y", 2250, 2), Vol("1Y", -0.05, 2, "25RR")];

    public static TheoryData<Running> Ways => EveryWay;

    [Theory, MemberData(nameof(Ways))]
    public void A_wild_rate_point_or_vol_waits_until_it_is_quoted_twice_more(Running running)
    {
        foreach (var wild in Wild)
        {
            var feed = Opened(running);
            var before = feed.ValueOf(wild);

            feed.Send(wild).Send(wild).Send(wild with { Time = Start.AddSeconds(3) });
            Assert.Equal((before, 2, 2), (feed.ValueOf(wild), feed.Market.Held.Length, feed.Reports.Count));

            feed.Send(wild with { Time = Start.AddSeconds(4) });
            Assert.Equal((QuoteValue.Of(wild), 0), (feed.ValueOf(wild), feed.Market.Held.Length));
        }
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_sound_quote_clears_the_wild_one_before_it(Running running)
    {
        var feed = Opened(running).Send([.. Wild]).Send(WholeMarket(3));

        Assert.Empty(feed.Market.Held);
    }

    [Theory]
    [InlineData(1.5, true)]
    [InlineData(0.65, true)]
    [InlineData(2.0, false)]
    [InlineData(10.0, false)]
    public void A_whole_surface_bears_itself_out_unless_it_doubles(double scale, bool stands)
    {
        var feed = Opened(Running.Live).Send([.. Tenors.Select(tenor => Vol(tenor, 0.08 * scale, 2))]);

        Assert.All(Tenors, tenor => Assert.Equal(stands ? 0.08 * scale : 0.08, feed.ValueOf(Vol(tenor, 0, 0))));
    }

    [Fact]
    public void A_doubled_long_vol_is_held_even_a_day_later_when_a_short_one_is_not()
    {
        var feed = Opened(Running.Live).Send(Vol("5Y", 0.16, Day), Vol("1M", 0.16, Day));

        Assert.Equal(Vol("5Y", 0.16, Day), Assert.Single(feed.Market.Held).Quote);
    }

    [Theory, MemberData(nameof(Ways))]
    public void The_correction_of_a_wild_first_quote_stands_at_once(Running running)
    {
        var feed = new TestFeed(running).Send([.. Wild[..3]]).Send(WholeMarket(3));

        Assert.Equal([0.08, 0.04, 225], Wild[..3].Select(feed.ValueOf));
    }

    [Theory, MemberData(nameof(Ways))]
    public void Points_are_tied_to_the_spot_of_their_own_time(Running running)
    {
        var feed = Opened(running).Ticks(2, 1.13);
        double? Tie() => feed.Market.Quotes.OfType<FxForwardQuote>().Single().Spot;
        Assert.Equal(1.127, Tie());

        feed.Send(Points("1Y", 225, 3));
        Assert.Equal(1.13, Tie());

        feed.Send(Points("1Y", 226, 4), Spot(1.131, 4)).Ticks(5, 1.132);
        Assert.Equal(1.131, Tie());

        feed.Send(Points("1Y", 226, 6) with { Spot = 1.12 }, Spot(1.133, 6));
        Assert.Equal(1.12, Tie());
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_tenor_that_the_vendor_drops_ages_out_and_a_series_that_stops_does_not(Running running)
    {
        bool IsStillQuoted(Quote quote) => quote is FxSpotQuote || (quote is FxVolQuote vol && $"{vol.Tenor}" != "2Y");
        var feed = Opened(running).Send([.. WholeMarket(13 * Day).Where(IsStillQuoted)]);
        Assert.Empty(feed.Market.Held);

        feed.Send([.. WholeMarket(15 * Day).Where(IsStillQuoted)]);
        var aged = Assert.Single(feed.Market.Held);
        Assert.Equal((Vol("2Y", 0.08, 0), HoldCause.AgedOut), (aged.Quote, aged.Cause));
        Assert.Null(feed.ValueOf(aged.Quote));

        feed.Send(Vol("2Y", 0.085, 15 * Day + 1));
        Assert.Equal(0.085, feed.ValueOf(aged.Quote));
    }
}
