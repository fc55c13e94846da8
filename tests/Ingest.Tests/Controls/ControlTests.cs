using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using static LsvStream.Ingest.Tests.TestFeed;

namespace LsvStream.Ingest.Tests.Controls;

public sealed class ControlTests
{
    public static TheoryData<Running> Ways => EveryWay;

    [Theory, MemberData(nameof(Ways))]
    public void A_void_strikes_its_ticks_restores_the_high_that_they_hid_and_can_be_taken_back(Running running)
    {
        var feed = Opened(running).Ticks(2, 1.135, 1.128, 1.145, 1.127).Control("v", Void(4, 4));
        Assert.Equal((1.135, 1.127), (feed.High, feed.Rate));
        Assert.Equal("v", Assert.Single(feed.Market.Controls).Id);

        feed.Ticks(4, 1.145);
        Assert.Equal(1.135, feed.High);

        feed.TakeBack("v");
        Assert.Equal((1.145, 1.127, 0), (feed.High, feed.Rate, feed.Market.Controls.Length));
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_snapshot_names_every_control_however_many_follow(Running running)
    {
        var feed = Opened(running).Control("s", """ "type":"pairSettings","pair":"EURUSD","settings":{"mixing":0}""");
        var voids = Enumerable.Range(10, 70).ToList();

        voids.ForEach(second => feed.Control($"{second}", Void(second, second)));

        Assert.Equal(["s", .. voids.Select(second => $"{second}")], feed.Market.Controls.Select(each => each.Id));
    }

    [Theory, MemberData(nameof(Ways))]
    public void Voiding_a_confirmed_gap_puts_back_the_spot_before_it(Running running)
    {
        var feed = Opened(running).Ticks(2, 1.128, 1.227, 1.228, 1.226).Send(Points("1Y", 226, 6));

        feed.Control("v", Void(3, 10)).Ticks(7, 1.229);
        Assert.Equal((1.128, 1.128), (feed.Rate, feed.High));
        Assert.Equal(1.128, feed.Market.Quotes.OfType<FxForwardQuote>().Single().Spot);

        feed.Ticks(11, 1.129);
        Assert.Equal((1.129, 1.129), (feed.Rate, feed.High));
    }

    [Theory, MemberData(nameof(Ways))]
    public void An_override_outranks_the_feed_until_it_is_taken_back(Running running)
    {
        var feed = Opened(running)
            .Control(
                "o", """ "type":"overrideQuote","quote":{"type":"swap","currency":"USD","tenor":"5Y","rate":0.05}""")
            .Control("s", """ "type":"overrideQuote","quote":{"type":"fxSpot","pair":"EURUSD","rate":1.3}""")
            .Send(Swap("5Y", 0.041, 2), Spot(1.128, 2));
        Assert.Equal((0.05, 1.3, 1.128), (feed.ValueOf(Swap("5Y", 0, 0)), feed.Rate, feed.High));
        Assert.Equal(Start.AddSeconds(2), feed.AsOf);

        feed.TakeBack("o").TakeBack("s");
        Assert.Equal((0.041, 1.128), (feed.ValueOf(Swap("5Y", 0, 0)), feed.Rate));
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_withdrawn_tenor_stays_out_until_that_is_taken_back(Running running)
    {
        var feed = Opened(running)
            .Control("w", """ "type":"withdrawQuote","quote":{"type":"fxVol","pair":"EURUSD","tenor":"1Y"}""")
            .Send(Vol("1Y", 0.081, 2));
        Assert.Equal(["1M", "3M", "2Y", "5Y"], feed.Market.Quotes.OfType<FxVolQuote>().Select(vol => $"{vol.Tenor}"));

        feed.TakeBack("w");
        Assert.Equal((0.081, -0.005), (feed.ValueOf(Vol("1Y", 0, 0)), feed.ValueOf(Vol("1Y", 0, 0, "25RR"))));
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_paused_market_stands_still_while_its_ticks_are_recorded(Running running)
    {
        var feed = Opened(running);
        var before = feed.Market.Quotes.ToList();

        feed.Control("p", """ "type":"pausePair","pair":"EURUSD" """).Ticks(2, 1.135, 1.13).Send(Vol("1Y", 0.081, 4));
        Assert.Equal(before, feed.Market.Quotes);
        Assert.Equal(1.135, feed.High);

        feed.TakeBack("p");
        Assert.Equal((1.13, 0.081), (feed.Rate, feed.ValueOf(Vol("1Y", 0, 0))));
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_removed_pair_is_kept_out_until_that_is_taken_back(Running running)
    {
        var feed = Opened(running).Control("r", """ "type":"removePair","pair":"EURUSD" """).Ticks(2, 1.13);
        Assert.Empty(feed.Pairs);

        feed.TakeBack("r").Ticks(3, 1.131);
        Assert.Equal(["EURUSD"], feed.Pairs);
        Assert.Equal(1.131, feed.Rate);
    }

    [Fact]
    public void Junk_gives_way_to_a_market_and_no_market_to_junk()
    {
        static FxSpotQuote Junk(string name) => new(Start, CurrencyPair.Parse(name).Value, 1);
        var feed = new TestFeed(Running.Replayed, new LsvSettings { Service = new() { MaxPairs = 2 } })
            .Send(Junk("AAABBB"), Swap("1Y", 0.01, 0, "AAA"))
            .Send(Junk("CCCDDD"), Swap("1Y", 0.01, 0, "XXX"), Swap("2Y", 0.01, 0, "XXX"))
            .Send(Junk("EEEFFF"));
        Assert.Contains("service.maxPairs", Assert.Single(feed.Reports), StringComparison.Ordinal);

        feed.Send(WholeMarket());
        Assert.Equal(["CCCDDD", "EURUSD"], feed.Pairs);
        Assert.Equal(WholeMarket().Length, feed.Market.Quotes.Length);

        feed.Wait(TimeSpan.FromHours(1)).Send(Junk("EEEFFF"));
        Assert.Equal(["EEEFFF", "EURUSD"], feed.Pairs);
    }

    private static string Void(int from, int to) =>
        $""" "type":"voidSpot","pair":"EURUSD","from":"{Start.AddSeconds(from):O}","to":"{Start.AddSeconds(to):O}" """;
}
