using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing;

namespace LsvStream.Engine.Tests.Recalibration;

public sealed class ColdStartTests
{
    [Fact]
    public void The_papers_market_is_repriced_within_one_and_a_half_basis_points()
    {
        var model = new TestMarket(TestMarket.PaperQuotes(), File.ReadAllText(TestFiles.Sample("paper.config.json")))
            .Calibrate();

        Assert.Equal((ModelStatus.Ok, ModelStart.Cold, 50), (model.Status, model.Start, model.Fit.Quotes.Length));
        Assert.Equal(new HestonParameters(0.0094, 1.4124, 0.0137, 0.2988, -0.1194), model.Variance);
        Assert.InRange(ModelJson.Serialize(model).Length, 0, 200_000);
        TestMarket.AssertWithin(1.5, model, 131072);
    }

    [Theory]
    [InlineData("lv")]
    [InlineData("lsv")]
    public void The_simpler_models_have_deterministic_rates_and_fit_too(string kind)
    {
        var model = new TestMarket(TestMarket.PaperQuotes(), $$$"""{"calibration":{"model":"{{{kind}}}"}}""")
            .Calibrate();

        Assert.Null(model.Domestic.Cir ?? model.Foreign.Cir);
        Assert.Equal(kind == "lv", model.Variance is { V0: 1, Theta: 1, Xi: 0 });
        Assert.Equal(StageAction.Skipped, TestMarket.Action(model, "particles"));
        TestMarket.AssertWithin(1, model, 65536);
    }

    [Fact]
    public void Mixing_scales_the_vol_of_variance()
    {
        double Xi(string mixing) =>
            new TestMarket(TestMarket.PaperQuotes(),
                """{"calibration":{"model":"lsv"},"pairs":{"EURUSD":{"mixing":""" + mixing + "}}}")
                .Calibrate().Variance.Xi;

        Assert.Equal(0.4 * Xi("1"), Xi("0.4"), 1e-12);
        Assert.Equal(0, Xi("0"));
    }

    [Fact]
    public void A_rate_without_caps_is_deterministic_and_says_so()
    {
        var market = TestMarket.Quick();
        market.Quotes = market.Quotes.RemoveAll(quote => quote is CapQuote { Currency.Code: "EUR" });

        var model = market.Calibrate();

        Assert.Null(model.Foreign.Cir);
        Assert.NotNull(model.Domestic.Cir);
        Assert.Contains(
            "EUR",
            Assert.Single(model.Warnings, warning => warning.Code == "noCaps").Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Rates_that_exceed_the_smile_give_a_degraded_model_with_the_true_error()
    {
        const string settings =
            """
            {"calibration":{"particles":16384},
             "currencies":{"USD":{"cir":{"g0":0.3,"kappa":0.05,"theta":0.3,"xi":0.075}}},
             "pairs":{"EURUSD":{"correlation":{"domesticForeign":0}}}}
            """;

        var model = new TestMarket(TestMarket.PaperQuotes(), settings).Calibrate();

        Assert.Equal(ModelStatus.Degraded, model.Status);
        Assert.Contains(model.Warnings, warning => warning.Code == "ratesExceedSmile");
        Assert.Contains(model.Warnings, warning => warning.Code == "leverageFloored");
        Assert.InRange(model.Fit.OkThrough!.Value, model.ValuationDate.AddMonths(11), model.ValuationDate.AddYears(4));
        var simulated = TestMarket.Simulate(model, 32768);
        Assert.True(simulated.Max(quote => quote.ErrorBp) > 20);
        Assert.All(simulated, quote => Assert.Equal(
            quote.SimulatedVol, quote.Quote.ModelVol, 1e-4 * (quote.Quote.UncertaintyBp + 4 * quote.StandardErrorBp)));
    }

    [Fact]
    public void Only_a_mark_beyond_the_last_ok_expiry_is_warned()
    {
        var ok = new TestMarket(TestMarket.PaperQuotes(), """{"calibration":{"model":"lv"}}""").Calibrate();
        var through = ok.Fit.Quotes.First(quote => quote.Tenor == "3M").Expiry;
        var model = ok with { Status = ModelStatus.Degraded, Fit = ok.Fit with { OkThrough = through } };
        NoTouchTrade Until(DateOnly expiry) =>
            new() { Id = "a", Pair = ok.Pair, Expiry = expiry, Upper = 1.1 * ok.Spot, Notional = 1 };

        var marks = new Pricer().Price(
            model, [Until(through), Until(through.AddDays(1))], TestContext.Current.CancellationToken);

        Assert.Equal([false, true], marks.Select(mark => mark.Warnings.Any(each => each.Code == "degradedModel")));
    }

    [Fact]
    public void A_promise_finer_than_the_checks_can_make_is_not_made()
    {
        var model = new TestMarket(TestMarket.PaperQuotes(), """{"calibration":{"particles":1024,"toleranceBp":0.5}}""")
            .Calibrate();

        Assert.Equal(ModelStatus.Degraded, model.Status);
    }

    [Fact]
    public void An_explosion_time_inside_the_horizon_is_warned_of()
    {
        const string settings =
            """
            {"calibration":{"model":"lsv"},
             "pairs":{"EURUSD":{"variance":{"v0":0.01,"kappa":0.5,"theta":0.01,"xi":0.3,"rho":0}}}}
            """;

        var model = new TestMarket(TestMarket.PaperQuotes(), settings).Calibrate();

        Assert.InRange(model.Fit.ExplosionTime!.Value, 0, 5);
        Assert.Contains(model.Warnings, warning => warning.Code == "momentExplosion");
    }

    [Fact]
    public void The_last_good_model_stands_when_a_calibration_fails()
    {
        var market = TestMarket.Quick();
        var good = market.Calibrate();
        var quotes = market.Quotes;
        market.Quotes = quotes.RemoveAll(quote => quote is FxSpotQuote);

        Assert.Equal(FailureKind.MissingData, market.TryCalibrate().Failure?.Kind);
        Assert.Same(good, market.Calibrator.Latest);

        market.Quotes = quotes;
        Assert.Equal(good.ModelId,
            market.Change<FxSpotQuote>(spot => spot with { Rate = 1.13 }).Calibrate().Provenance!.ParentModelId);
    }
}
