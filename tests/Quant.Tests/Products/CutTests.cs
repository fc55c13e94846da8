using System.Globalization;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;
using MathNet.Numerics.Distributions;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Products;

/// <summary>Trades around their cuts and deliveries, on a clock whose model time is plain calendar time.</summary>
public sealed class CutTests
{
    // On this Thursday, which delivers on Monday, Tokyo's cut is at 06:00 UTC and New York's at 15:00.
    private const string Expiry = "'expiry':'2025-02-13'";
    private const string Call = $"{Expiry},'optionType':'call','strike':1.24";
    private static readonly DateOnly Thursday = new(2025, 2, 13);

    [Theory]
    [InlineData("08:00", "NY", 7)]
    [InlineData("14:55", "NY", 5 / 60.0)]
    [InlineData("05:00", "TOK", 1)]
    [InlineData("08:00", "16:00 Europe/London", 8)]
    public void An_option_and_a_fixing_live_until_their_cut(string now, string cut, double hours)
    {
        var terms = $"'cut':'{cut}','optionType':'call','strike':{Spot}";
        var atTheMoney = Spot * (2 * Normal.CDF(0, 1, Vol * Math.Sqrt(hours / 24 / 365) / 2) - 1);

        var marks = At(now).Marks(
            [Unit("vanilla", $"{Expiry},{terms}"), Unit("averageRate", $"'fixings':['2025-02-13'],{terms}")], 65_536);

        Assert.All(marks, mark => Assert.Equal(TradeState.Live, mark.State));
        Assert.InRange(marks[0].Value!.Value / atTheMoney, 0.99, 1.01);
        AssertAgrees(atTheMoney, marks[1], maxError: 0.02 * atTheMoney);
    }

    [Fact]
    public void A_barrier_stops_at_the_cut()
    {
        var noTouch = Unit("noTouch", $"{Expiry},'upper':1.24");

        var before = At("14:59").Mark(noTouch);
        var after = At("19:00").Mark(noTouch);

        Assert.Equal((TradeState.Touched, 0), (before.State, before.Value));
        Assert.Equal((TradeState.Expired, 1, false), (after.State, after.Value, after.Paid));
        Assert.Equal(TradeState.Touched, At("19:00").Mark(noTouch.WithSpotAtCut(Thursday, 1.245)).State);
    }

    [Fact]
    public void Until_the_fixing_arrives_the_spot_at_the_cut_stands_in_and_the_mark_says_so()
    {
        var call = Unit("vanilla", Call);
        var seen = call.WithSpotAtCut(Thursday, 1.27);

        var marks = At("16:00").Marks([call, seen, seen.WithFixings(Thursday, _ => 1.26)]);

        Assert.Equal([0.01, 0.03, 0.02], marks.Select(mark => Math.Round(mark.Value!.Value, 12)));
        Assert.All(marks, mark => Assert.Equal((TradeState.Expired, 0), (mark.State, mark.Delta)));
        Assert.All(marks[..2], mark => Assert.Equal("awaitingFixing", Assert.Single(mark.Warnings).Code));
        Assert.Empty(marks[2].Warnings);
    }

    [Fact]
    public void The_fixing_of_the_pair_s_cut_does_not_end_an_option_with_a_later_one()
    {
        const string Fixed = $"{Call},'pastFixings':{{'2025-02-13':1.26}}";

        var marks = At("14:59").Marks(
            [Unit("vanilla", Fixed), Unit("vanilla", $"{Fixed},'cut':'14:00 America/New_York'")]);

        Assert.Equal([TradeState.Expired, TradeState.Live], marks.Select(mark => mark.State!.Value));
    }

    [Theory]
    [InlineData("2025-02-19", null, 4)]
    [InlineData("2025-02-20", null, 7)]
    [InlineData("2025-02-20", "2025-08-18", 182)]
    public void Call_less_put_is_the_forward_of_its_own_delivery(string expiry, string? delivery, int daysFromSpot)
    {
        var terms = $"'expiry':'{expiry}','strike':1.26" + (delivery is null ? "" : $",'delivery':'{delivery}'");
        var years = daysFromSpot / 365.0;
        var forward = Spot * Math.Exp(-ForeignRate * years) - 1.26 * Math.Exp(-DomesticRate * years);

        var marks = At("08:00").Marks(
        [
            Unit("vanilla", $"{terms},'optionType':'call'"),
            Unit("vanilla", $"{terms},'optionType':'put'"),
            Unit("forward", terms),
        ]);

        Assert.Equal(forward, marks[0].Value!.Value - marks[1].Value!.Value, 1e-6);
        Assert.Equal(forward, marks[2].Value!.Value, 1e-12);
    }

    [Fact]
    public void Each_fixing_of_a_strip_has_the_forward_of_its_own_delivery()
    {
        int[] daysFromSpot = [4, 7];
        var forwards = daysFromSpot.Sum(days =>
            Spot * Math.Exp(-ForeignRate * days / 365) - 1.26 * Math.Exp(-DomesticRate * days / 365));

        var strip = Unit("accumulator", "'side':'buy','strike':1.26,'fixings':['2025-02-19','2025-02-20']");

        AssertAgrees(forwards, At("08:00").Mark(strip, 65_536), maxError: 1e-4);
    }

    [Fact]
    public void A_watch_runs_between_the_cuts_of_its_window_and_counts_each_barrier_once()
    {
        var trade = (BarrierTrade)Unit(
            "knockInKnockOut", $"{Call},'cut':'TOK','windowStart':'2025-02-10','upper':1.3,'knockInLower':1.2");

        var knockedIn = trade.After(Instant("01:00"), 1.2);
        var knockedOut = knockedIn.After(Instant("02:00"), 1.3).After(Instant("03:00"), 1.4);

        Assert.Equal(new WatchPeriod(Instant("06:00").AddDays(-3), Instant("06:00")), trade.WatchPeriod(default));
        Assert.Equal([new BarrierLevel(1.3, IsUpper: true)], knockedIn.Barriers);
        Assert.Equal(Instant("02:00"), knockedOut.TouchedAt);
        Assert.Null((trade with { Monitoring = BarrierMonitoring.Expiry }).WatchPeriod(default));
    }

    private static DateTimeOffset Instant(string time) =>
        DateTimeOffset.Parse($"2025-02-13T{time}:00Z", CultureInfo.InvariantCulture);

    private static ModelDocument At(string time)
    {
        var now = Instant(time);
        var model = BlackScholes();
        return model with
        {
            AsOf = now,
            ValuationDate = Thursday,
            Clock = new()
            {
                Knots = [new(now, 0), new(now.AddDays(364), 364 / 365.0)],
                WeekendWeight = 1,
                Deliveries = new(Thursday, Lags: "", SpotLag: 2),
                Domestic = model.Domestic.Curve,
                Foreign = model.Foreign.Curve,
            },
        };
    }
}
