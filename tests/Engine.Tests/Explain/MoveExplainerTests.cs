using System.Text;
using LsvStream.Domain.Explain;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Engine.Explain;
using LsvStream.Engine.Tests.Recalibration;
using LsvStream.Quant.Pricing;
using MathNet.Numerics.Distributions;

namespace LsvStream.Engine.Tests.Explain;

public sealed class MoveExplainerTests
{
    private const double Million = 1e6;

    /// <summary>An hour after New York's cut.</summary>
    private static readonly DateTimeOffset Tuesday = new(2024, 3, 12, 15, 0, 0, TimeSpan.Zero);
    private static readonly Pricer Pricer = new() { Paths = PricingSettings.MinPaths };

    [Fact]
    public void On_a_flat_smile_each_cause_is_black_s_although_a_tenor_goes_and_another_comes()
    {
        var before = Flat(days: 0, spot: 1.1, vol: 0.1, ["1M", "3M", "6M"]);
        var after = Flat(days: 1, spot: 1.11, vol: 0.105, ["2M", "3M", "6M"]);
        var atm = after.Fit.Quotes.First(quote => quote.Tenor == "3M");
        var call = Trade($$""" "product":"vanilla","optionType":"call","strike":1.1,"expiry":"{{atm.Expiry:O}}" """);

        var move = Explain(before, after, call).Value.Total;

        const double Day = 1.0 / 365;
        var years = (atm.Expiry.DayNumber - after.ValuationDate.DayNumber) * Day;
        Assert.Equal(Call(1.1, 0.1, years) - Call(1.1, 0.1, years + Day), move.Time, tolerance: 20);
        Assert.Equal(Call(1.11, 0.1, years) - Call(1.1, 0.1, years), move.Spot, tolerance: 20);
        Assert.Equal(Call(1.11, 0.105, years) - Call(1.11, 0.1, years), move.Vols, tolerance: 20);
        Assert.Equal(0, move.Rates, tolerance: 1);
        Assert.Equal(0, move.Parameters, tolerance: 20);
        Assert.Equal(0, move.Rest, tolerance: 20);
    }

    [Fact]
    public void Touches_and_fixings_count_under_spot_and_what_was_paid_is_cash()
    {
        var before = Flat(days: 0, spot: 1.1, vol: 0.1, ["1M"]);
        var after = Flat(days: 2, spot: 1.1, vol: 0.1, ["1M"]);
        const string Touch = """ "product":"oneTouch","upper":1.12,"expiry":"2024-04-10","payAt":"touch", """;
        const string Strip = """
            "product":"accumulator","side":"buy","strike":1.08,"fixings":["2024-03-12","2024-03-13","2024-04-10"],
            """;

        var trades = Explain(
            before,
            after,
            Trade(Touch + """ "touched":true,"touchedAt":"2024-03-13T09:00:00Z" """),
            Trade(Touch + """ "touched":true,"touchedAt":"2024-03-08T09:00:00Z" """),
            Trade(Strip + """ "pastFixings":{"2024-03-12":1.1,"2024-03-13":1.13} """),
            Trade(Strip + """ "pastFixings":{"2024-03-12":1.1} """)).Value.Trades;

        var touch = trades[0].Move!;
        Assert.Equal(TradeState.Live, trades[0].StateBefore);
        Assert.Equal(TradeState.Touched, trades[0].StateAfter);
        Assert.Equal(0, touch.After);
        Assert.Equal(Million, touch.Cash);
        Assert.Equal(Million - touch.Before - touch.Time, touch.Spot, tolerance: 100);
        Assert.Equal(new Move(), trades[1].Move);
        var strip = trades[2].Move!;
        Assert.Equal((0.02 + 0.05) * Million, strip.Cash, tolerance: 0.01);
        Assert.Equal(0.03 * Million, strip.Spot, tolerance: 0.01);
        Assert.Equal(0.03 * Million, strip.Change, tolerance: 100);
        Assert.Contains("2024-03-13", trades[3].Error!.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_day_on_a_smile_leaves_a_small_rest_that_is_not_nothing()
    {
        var quotes = TestMarket.Read(TestFiles.Sample("synthetic-eurusd-10y.jsonl"));
        var market = new TestMarket(
            quotes, """{"calibration":{"model":"lsv"},"pairs":{"EURUSD":{"maxExpiry":"3M"}}}""");
        var before = market.Calibrate();
        var after = market
            .Change<Quote>(quote => quote with { Time = quote.Time.AddDays(1) })
            .Change<FxSpotQuote>(spot => spot with { Rate = spot.Rate * 1.004 })
            .Change<FxVolQuote>(vol => vol with { Vol = vol.Vol * 1.03 })
            .Change<RateQuote>(rate => rate with { Rate = rate.Rate * 1.02 })
            .Calibrate();
        var expiry = before.ValuationDate.AddDays(70);
        var touch = Trade($$""" "product":"oneTouch","upper":{{before.Spot * 1.04}},"expiry":"{{expiry:O}}" """);

        var move = Explain(before, after, touch).Value.Total;

        Assert.True(move is { Time: < 0, Spot: > 0, Vols: > 0, Rates: not 0, Parameters: not 0 }, $"{move}");
        Assert.InRange(Math.Abs(move.Rest / move.Change), 1e-7, 0.05);
        Assert.Contains("earlier first", Explain(after, before, touch).Failure!.Message, StringComparison.Ordinal);
        Assert.Equal(FailureKind.BadInput, Explain(before with { Provenance = null }, after, touch).Failure!.Kind);
    }

    /// <summary>Black's value at a strike of 1.1, with no rates.</summary>
    private static double Call(double spot, double vol, double years)
    {
        var deviation = vol * Math.Sqrt(years);
        var d1 = Math.Log(spot / 1.1) / deviation + deviation / 2;
        return Million * (spot * Normal.CDF(0, 1, d1) - 1.1 * Normal.CDF(0, 1, d1 - deviation));
    }

    private static Result<MoveReport> Explain(ModelDocument before, ModelDocument after, params Trade[] trades) =>
        new MoveExplainer(before, after, Pricer, TestContext.Current.CancellationToken).Explain(trades);

    private static Trade Trade(string terms) =>
        TradeJson.Parse(Encoding.UTF8.GetBytes($$"""{"id":"t","pair":"EURUSD","notional":1e6,{{terms}}}""")).Value;

    /// <summary>No rates, and every day of the same weight.</summary>
    private static ModelDocument Flat(int days, double spot, double vol, string[] tenors)
    {
        var time = Tuesday.AddDays(days);
        var pair = CurrencyPair.Parse("EURUSD").Value;
        var year = Tenor.Parse("1Y").Value;
        Quote[] quotes =
        [
            new FxSpotQuote(time, pair, spot),
            new ZeroQuote(time, pair.Domestic, year, 0),
            new ZeroQuote(time, pair.Foreign, year, 0),
            .. from tenor in tenors
               from pillar in (string[])["ATM", "25C", "25P"]
               select new FxVolQuote(time, pair, Tenor.Parse(tenor).Value, Pillar.Parse(pillar).Value, vol),
        ];
        return new TestMarket(quotes, """{"pairs":{"EURUSD":{"dayWeights":{"weekend":1}}}}""").Calibrate();
    }
}
