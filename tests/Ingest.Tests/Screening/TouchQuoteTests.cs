using System.Text.Json.Nodes;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using static LsvStream.Ingest.Tests.TestFeed;

namespace LsvStream.Ingest.Tests.Screening;

public sealed class TouchQuoteTests
{
    private const int Hour = 3600;

    public static TheoryData<Running> Ways => EveryWay;

    [Theory, MemberData(nameof(Ways))]
    public void A_touch_keeps_the_spot_at_which_it_was_quoted(Running running)
    {
        var feed = Opened(running).Send(Range(1.17, price: 0.3, seconds: 2)).Ticks(3, 1.13);

        Assert.Equal(1.127, Assert.Single(Touches(feed)).Spot);
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_ladder_stands_until_it_is_restruck(Running running)
    {
        var feed = Opened(running).Send(Range(1.18, price: 0.4, seconds: 2)).Send(Range(1.17, price: 0.3, seconds: 3));
        Assert.Equal([1.17, 1.18], Touches(feed).Select(touch => touch.Upper));

        feed.Ticks(Hour, 1.128, 1.128).Send(Range(1.19, price: 0.5, seconds: Hour + 2));
        Assert.Equal(1.19, Assert.Single(Touches(feed)).Upper);
    }

    [Fact]
    public void A_price_that_jumps_waits()
    {
        var feed = Opened(Running.Live).Send(Range(1.17, price: 0.3, seconds: 2));

        feed.Send(Range(1.17, price: 0.7, seconds: 3));

        Assert.Equal(0.3, Assert.Single(Touches(feed)).Price);
        Assert.Single(feed.Market.Held);
    }

    [Fact]
    public void A_control_withdraws_the_touches_of_a_tenor()
    {
        var feed = Opened(Running.Restarting).Send(Range(1.17, price: 0.3, seconds: 2));

        feed.Control("w", """ "type":"withdrawQuote","quote":{"type":"fxTouch","pair":"EURUSD","tenor":"3M"} """);
        Assert.Empty(Touches(feed));

        Assert.Single(Touches(feed.TakeBack("w")));
    }

    [Fact]
    public void A_snapshot_keeps_touches_out_of_the_list_that_release_1_0_reads()
    {
        var market = Opened(Running.Live).Send(Range(1.17, price: 0.3, seconds: 2)).Market;

        var json = MarketJson.Serialize(market);

        Assert.DoesNotContain("fxTouch", JsonNode.Parse(json)!["quotes"]!.ToJsonString(), StringComparison.Ordinal);
        Assert.Equal<Quote>(market.Quotes, MarketJson.ParseSnapshot(json).Value.Quotes);
    }

    private static IEnumerable<FxTouchQuote> Touches(TestFeed feed) => feed.Market.Quotes.OfType<FxTouchQuote>();

    private static FxTouchQuote Range(double upper, double price, double seconds) =>
        new(Start.AddSeconds(seconds), Pair, Tenor.Parse("3M").Value, TouchProduct.NoTouch, price)
        {
            Lower = 1.08,
            Upper = upper,
        };
}
