using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Risk;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Engine.Risk;
using LsvStream.Engine.Tests.Recalibration;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Pricing;

namespace LsvStream.Engine.Tests.Risk;

/// <summary>On a flat 11% smile, a vanilla's risk through recalibration must be Black's.</summary>
public sealed class BookRiskTests
{
    private const double Vol = 0.11;
    private static readonly Pricer Pricer = new() { Paths = 16_384 };

    [Fact]
    public void A_vanilla_has_black_s_vega_at_its_own_expiry_black_s_rhos_and_one_value_under_every_model()
    {
        var model = Flat().Calibrate();
        var (call, atm) = AtTheMoneyCall(model);
        var deviation = Vol * Math.Sqrt(atm.Time);
        var moneyness = Math.Log(atm.Strike / model.Forward(atm.Time));
        var unit = model.Forward(atm.Time) * model.Domestic.Curve.Discount(atm.Time);
        var vega = 0.01 * unit * Black.Vega(moneyness, deviation) * Math.Sqrt(atm.Time);
        var d1 = -moneyness / deviation + deviation / 2;

        var report = Risk(model, call).Value;

        var risk = Assert.Single(report.Trades);
        Assert.Empty(report.Warnings);
        Assert.Equal(["3M", "6M", "1Y"], risk.Vega.Select(bucket => bucket.Name));
        Assert.All(risk.Vega, bucket => Assert.Equal(bucket.Name == "6M" ? vega : 0, bucket.Value!.Value, 0.01 * vega));
        var rho = 1e-4 * (atm.Delivery.DayNumber - model.SpotDate.DayNumber) / 365 * unit;
        Assert.Equal(["USD", "EUR"], risk.Rates.Select(rate => rate.Name));
        Assert.Equal(rho * Math.Exp(moneyness) * Black.Cdf(d1 - deviation), risk.Rates[0].Value!.Value, 0.01 * rho);
        Assert.Equal(-rho * Black.Cdf(d1), risk.Rates[1].Value!.Value, 0.01 * rho);
        Assert.Null(risk.Carry);
        var d2 = d1 - deviation;
        Assert.Equal(0.01 * vega * -d2 / deviation, risk.Vanna!.Value, 0.002 * vega);
        Assert.Equal(0.01 * vega * d1 * d2 / Vol, risk.Volga!.Value, 0.005 * vega);
        Assert.Equal([ModelKind.Lv, ModelKind.Lsv, ModelKind.Hybrid], risk.Models.Select(value => value.Model));
        Assert.All(risk.Models, value =>
            Assert.Equal(unit * Black.Price(moneyness, deviation, 1), value.Value!.Value, 0.02 * vega));
    }

    [Fact]
    public void Where_points_fix_the_forward_its_risk_shows_as_carry()
    {
        var market = Flat();
        market.Quotes =
            market.Quotes.Add(new FxForwardQuote(market.Quotes[0].Time, market.Pair, Tenor.Parse("1Y").Value, 120));
        var model = market.Calibrate();
        var (call, atm) = AtTheMoneyCall(model);

        var risk = Risk(model, call).Value.Trades[0];

        Assert.InRange(risk.Carry!.Value / (1e-4 * atm.Time * model.Spot * risk.Mark.Delta!.Value), 0.97, 1.03);
        Assert.InRange(Math.Abs(risk.Rates[1].Value!.Value), 0, 0.02 * risk.Carry.Value);
    }

    [Fact]
    public void A_model_without_its_quotes_is_refused()
    {
        var model = Flat().Calibrate();

        Assert.Equal(
            FailureKind.BadInput, Risk(model with { Provenance = null }, AtTheMoneyCall(model).Call).Failure?.Kind);
    }

    [Fact]
    public void A_touch_s_buckets_agree_with_cold_bumps_and_its_gap_is_its_whole_value_and_hedge()
    {
        static FxVolQuote Smiling(FxVolQuote quote) => quote.Pillar.Kind switch
        {
            PillarKind.RiskReversal => quote with { Vol = -0.008 },
            PillarKind.Butterfly => quote with { Vol = 0.003 },
            _ => quote,
        };
        List<Quote> quotes = [.. Flat().Quotes.Select(quote => quote is FxVolQuote vol ? Smiling(vol) : quote)];
        var cancellation = TestContext.Current.CancellationToken;
        var model = ModelCalibrator.Calibrate(quotes, cancellationToken: cancellation).Value;
        var touch = new NoTouchTrade
        {
            Id = "a",
            Pair = model.Pair,
            Notional = 1,
            Expiry = model.ValuationDate.AddMonths(8),
            Upper = 1.15,
        };
        double Cold(QuoteShift shift, double by) => Pricer.Price(
            ModelCalibrator.Calibrate(quotes.Select(quote => shift.Move(quote, by)), null, null, cancellation).Value,
            [touch],
            cancellation)[0].Value!.Value;
        void AssertAgrees(ImmutableArray<QuoteShift> shifts, ImmutableArray<Sensitivity> buckets)
        {
            var gross = buckets.Sum(bucket => Math.Abs(bucket.Value!.Value));
            var shift = shifts[^1];
            var cold = (Cold(shift, shift.Size) - Cold(shift, -shift.Size)) * shift.Unit / (2 * shift.Size);
            Assert.Equal(cold, buckets[^1].Value!.Value, 0.02 * gross);
        }

        var report =
            ModelCalibrator.Risk(model, [touch, touch with { Id = "b", Notional = 2 }], null, cancellation).Value;

        var risk = report.Trades[0];
        AssertAgrees(QuoteShift.Vols(model), risk.Vega);
        AssertAgrees(QuoteShift.RiskReversals(model), risk.RiskReversal);
        var gap = Assert.Single(risk.Gaps);
        Assert.Equal(-risk.Mark.Value!.Value, gap.Change!.Value, 1e-9);
        Assert.InRange(gap.DeltaAmount!.Value / -risk.Mark.Delta!.Value, 0.8, 1.5);
        Assert.Equal(gap.Change.Value, risk.Ladder[^1].Change!.Value, 1e-9);
        var rung = risk.Ladder.First(each => each.Move > 0);
        Assert.Equal(1, rung.Change!.Value / (risk.Mark.Delta.Value * (rung.Spot - model.Spot)), 0.03);
        Assert.Equal(3 * risk.Vega[0].Value!.Value, report.Total.Vega[0].Value!.Value, 1e-12);
    }

    private static TestMarket Flat()
    {
        var time = new DateTimeOffset(2024, 3, 12, 15, 0, 0, TimeSpan.Zero);
        var pair = CurrencyPair.Parse("EURUSD").Value;
        var year = Tenor.Parse("1Y").Value;
        return new(
        [
            new FxSpotQuote(time, pair, 1.1), new ZeroQuote(time, pair.Domestic, year, 0.03),
            new ZeroQuote(time, pair.Foreign, year, 0.02),
            .. from tenor in (string[])["3M", "6M", "1Y"]
               from pillar in (string[])["ATM", "25RR", "25BF"]
               select new FxVolQuote(time, pair, Tenor.Parse(tenor).Value, Pillar.Parse(pillar).Value, pillar == "ATM"
                   ? Vol
                   : 0),
        ]);
    }

    private static (Trade Call, FittedQuote Quote) AtTheMoneyCall(ModelDocument model)
    {
        var atm = model.Fit.Quotes.Single(quote => quote is { Tenor: "6M", Pillar: "ATM" });
        var call = new VanillaTrade
        {
            Id = "a",
            Pair = model.Pair,
            Notional = 1,
            Expiry = atm.Expiry,
            Strike = atm.Strike,
            OptionType = OptionType.Call,
        };
        return (call, atm);
    }

    private static Result<RiskReport> Risk(ModelDocument model, Trade trade) =>
        ModelCalibrator.Risk(
            model, [trade], new() { Pricer = Pricer, CompareModels = true }, TestContext.Current.CancellationToken);
}
