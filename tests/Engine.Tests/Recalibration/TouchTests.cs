using System.Globalization;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Backward;
using LsvStream.Quant.Backward.Valuing;
using LsvStream.Quant.Claims;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Tests.Recalibration;

public sealed class TouchTests
{
    private const string TwoFactors = """{"calibration":{"model":"lsv"}}""";

    /// <summary>How far two routes to the same quotes may differ, as a share of the payout.</summary>
    private const double RouteTolerance = 3e-4;

    private static readonly string[] Tenors = ["3M", "6M", "1Y"];

    private static readonly Quote[] Vanillas =
    [
        .. TestMarket.Read(TestFiles.Sample("synthetic-eurusd-10y.jsonl"))
            .Where(quote => quote is not FxVolQuote vol || Tenors.Contains($"{vol.Tenor}")),
    ];

    private static readonly FxSpotQuote Spot = Vanillas.OfType<FxSpotQuote>().Single();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void KnownTermsAreRecoveredFromTouchesPricedOnThem(int seed)
    {
        var random = new Random(seed);
        var truth = Mixed([.. Tenors.Select(_ => 0.3 + 0.6 * random.NextDouble())]);

        var model = Market(Ranges(truth)).Calibrate();

        Assert.Equal(2, model.SchemaVersion);
        Assert.Equal(ModelStatus.Ok, model.Status);
        Assert.Equal(Tenors.Length + 1, model.Variance.XiTerms!.Value.Length);
        foreach (var (known, found) in truth.Variance.XiTerms!.Value.Zip(model.Variance.XiTerms.Value))
        {
            Assert.Equal(known.Time, found.Time);
            Assert.Equal(1, found.Xi / known.Xi, tolerance: 0.03);
        }
        var terms = model.Variance.XiTerms.Value;
        var integral = terms.Zip(terms.Skip(1), (term, next) => term.Xi * (next.Time - term.Time)).Sum();
        Assert.Equal(TimeOf(model, Tenors[^1]), terms[^1].Time);
        Assert.Equal(integral / terms[^1].Time, terms[^1].Xi, 1e-12);
        TestMarket.AssertReplays(model);
    }

    [Fact]
    public void AWarmTickReusesTheSurveyAndAgreesWithAColdStart()
    {
        var market = Market(Ranges(Mixed(0.7, 0.6, 0.5)));
        market.Calibrate();

        var warm = market.ScaleVols(1.002).Calibrate();

        Assert.Equal(StageAction.Resumed, TestMarket.Action(warm, "touches"));
        Assert.All(warm.Fit.Touches!.Value, touch => Assert.Equal(touch.MarketPrice, touch.ModelPrice, RouteTolerance));
        var cold = market.Cold();
        Assert.Equal(RangePrice(cold, "6M", 1.06, 1.17), RangePrice(warm, "6M", 1.06, 1.17), RouteTolerance);
        TestMarket.AssertReplays(warm);

        market.Calibrator.Restore(ModelJson.Parse(ModelJson.Serialize(warm)).Value);
        var restored = market.ScaleVols(1.001).Calibrate();
        Assert.Equal(ModelStart.Warm, restored.Start);
        Assert.All(
            restored.Fit.Touches!.Value, touch => Assert.Equal(touch.MarketPrice, touch.ModelPrice, RouteTolerance));
    }

    [Fact]
    public void ATickOfSpotLeavesTheMixingUntilItCrossesABarrier()
    {
        var market = Market(Ranges(Mixed(0.7, 0.6, 0.5))[0] with { Spot = Spot.Rate });
        var before = market.Calibrate();

        var moved = market.Change<FxSpotQuote>(spot => spot with { Rate = 1.1 }).Calibrate();
        var crossed = market.Change<FxSpotQuote>(spot => spot with { Rate = 1.14 }).Calibrate();

        Assert.Equal(before.Variance.Xi, moved.Variance.Xi, tolerance: 0.005 * before.Variance.Xi);
        Assert.Contains(crossed.Warnings, warning => warning.Code == WarningCode.TouchCrossed);
        Assert.Equal(1, crossed.SchemaVersion);
        Assert.Null(crossed.Fit.Touches);
        Assert.DoesNotContain(crossed.Provenance!.OtherQuotes, quote => quote is FxTouchQuote);
    }

    [Fact]
    public void APriceThatNoMixingReachesIsNamedWithItsRange()
    {
        var localVol = Ranges(Mixed(0, 0, 0))[0];

        var model = Market(localVol with { Price = localVol.Price - 0.1 }).Calibrate();

        var touch = Assert.Single(model.Fit.Touches!.Value);
        Assert.Equal(localVol.Price, touch.ModelPrice, tolerance: 1e-3);
        var warning = Assert.Single(model.Warnings, warning => warning.Code == WarningCode.TouchUnreachable);
        Assert.Equal("EURUSD 3M noTouch 1.05/1.13 in USD", warning.Instrument);
        var least = warning.Message.Split(' ')[^3];
        Assert.Equal(localVol.Price, double.Parse(least, CultureInfo.InvariantCulture), tolerance: 1e-3);
    }

    [Fact]
    public void TouchesOfOneTenorShareTheirDisagreement()
    {
        var truth = Mixed(0.6, 0.6, 0.6);
        var range = Ranges(truth)[0];
        var discount = truth.Domestic.Curve.Discount(TimeOf(truth, "3M"));

        // A one-touch and its no-touch add up to the discount factor, so both are a percent too dear.
        var model = Market(
            range with { Price = range.Price + 0.01 },
            range with { Product = TouchProduct.OneTouch, Price = discount - range.Price + 0.01 }).Calibrate();

        Assert.All(
            model.Fit.Touches!.Value, touch =>
                Assert.Equal(touch.MarketPrice - 0.01, touch.ModelPrice, RouteTolerance));
        Assert.Equal(2, model.Warnings.Count(warning => warning.Code == WarningCode.TouchFit));
    }

    [Fact]
    public void AForeignPayoutThatCannotBeLostIsWorthTheForeignDiscount()
    {
        var safe = new FxTouchQuote(Spot.Time, Spot.Pair, Tenor.Parse("1Y").Value, TouchProduct.NoTouch, Price: 0.9)
        {
            Upper = 5,
            PayoutCurrency = Spot.Pair.Foreign,
        };

        var model = Market(safe).Calibrate();

        var touch = Assert.Single(model.Fit.Touches!.Value);
        Assert.Equal(model.Foreign.Curve.Discount(touch.Time), touch.ModelPrice, tolerance: 1e-4);
    }

    [Fact]
    public void ARestrikeReplacesAnOlderTouchAndALadderDoesNot()
    {
        var range = Range("3M", 1.05, 1.13, price: 0.3);
        var rung = range with { Upper = 1.14, Time = range.Time.AddMinutes(-1) };
        var givenUp = range with { Upper = 1.12, Time = range.Time.AddHours(-1) };

        var market = Market(range, rung, givenUp).Task.Market;

        Assert.Equal([1.13, 1.14], market.Touches.Select(touch => touch.Quote.Upper));
        Assert.Contains(market.Warnings, warning => warning.Code == WarningCode.DuplicateQuote);
    }

    private static TestMarket Market(params FxTouchQuote[] touches) => new([.. Vanillas, .. touches], TwoFactors);

    private static ModelDocument Mixed(params double[] shares)
    {
        var mixing = string.Join(',', Tenors.Zip(shares, (tenor, share) => $"\"{tenor}\":{share}"));
        var settings = """{"calibration":{"model":"lsv"},"pairs":{"EURUSD":{"mixing":{""" + mixing + "}}}}";
        return new TestMarket(Vanillas, settings).Calibrate();
    }

    private static FxTouchQuote[] Ranges(ModelDocument model)
    {
        FxTouchQuote Priced(string tenor, double lower, double upper) =>
            Range(tenor, lower, upper, RangePrice(model, tenor, lower, upper));
        return [Priced("3M", 1.05, 1.13), Priced("6M", 1.04, 1.15), Priced("1Y", 1.02, 1.18)];
    }

    private static FxTouchQuote Range(string tenor, double lower, double upper, double price) =>
        new(Spot.Time, Spot.Pair, Tenor.Parse(tenor).Value, TouchProduct.NoTouch, price)
        {
            Lower = lower,
            Upper = upper,
        };

    private static double TimeOf(ModelDocument model, string tenor) =>
        model.Fit.Quotes.First(quote => quote.Tenor == tenor).Time;

    private static double RangePrice(ModelDocument model, string tenor, double lower, double upper)
    {
        var time = TimeOf(model, tenor);
        var claim = new Claim(
            new(time, model.Forward(time), model.Domestic.Curve.Discount(time)),
            TerminalPayoff.Always(Payment.Unit(isForeign: false)),
            Lower: new(lower),
            Upper: new(upper));
        return ClaimValuer.Values([BackwardModel.Of(model)], [claim], new SharedWork())[0];
    }
}
