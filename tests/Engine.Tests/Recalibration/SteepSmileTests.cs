using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Engine.Recalibration;

namespace LsvStream.Engine.Tests.Recalibration;

/// <summary>Smiles that pass the arbitrage checks but need a local vol from a few percent to over a hundred.</summary>
public sealed class SteepSmileTests
{
    private static readonly (string Tenor, double[] Percents)[] Smiles =
    [
        ("1M", [17.2, 17.0, 19.1, 22.2, 27.2]),
        ("3M", [15.8, 15.2, 17.7, 20.9, 26.6]),
        ("6M", [13.0, 12.4, 15.4, 19.0, 25.8]),
        ("1Y", [11.3, 10.4, 13.6, 17.3, 25.0]),
        ("2Y", [9.8, 8.7, 12.0, 15.5, 22.9]),
    ];

    [Fact]
    public void A_leverage_that_may_be_too_steep_to_simulate_is_not_ok_until_that_is_measured()
    {
        var task = Market("""{"calibration":{"model":"lv"}}""").Task;
        var run = new CalibrationRun(task, new(), new(TimeProvider.System), TestContext.Current.CancellationToken);

        var unmeasured = run.Cold();

        var model = ModelWriter.Write(unmeasured);
        Assert.Equal((ModelStatus.Degraded, "steepLeverage"), (model.Status, model.Warnings[0].Code));
        Assert.True(unmeasured.Assessment.WantsSimulation);
    }

    [Fact]
    public void Fresh_paths_find_the_first_steep_smiles_where_the_model_says()
    {
        var model = Market("""{"calibration":{"model":"lv"},"pairs":{"USDJPY":{"maxExpiry":"3M"}}}""").Calibrate();

        Assert.Equal(ModelStatus.Ok, model.Status);
        TestMarket.AssertWithin(5, model, 262144);
    }

    [Fact]
    public void A_fitted_vol_of_variance_that_breaks_the_density_is_cut_and_the_next_tick_is_warm()
    {
        var market = Market("""{"calibration":{"toleranceBp":1000}}""");

        var first = market.Calibrate();
        var next = market.Change<FxVolQuote>(quote => quote with { Vol = 1.0001 * quote.Vol }).Calibrate();

        Assert.All(
            [first, next], model => Assert.Contains(model.Warnings, warning => warning.Code == "varianceReduced"));
        Assert.Equal(ModelStart.Warm, next.Start);
        Assert.Equal(first.Variance.Xi, next.Variance.Xi, 1e-3);
    }

    [Fact]
    public void A_pinned_one_is_left_alone_and_the_failure_says_where()
    {
        var market = Market(
            """{"pairs":{"USDJPY":{"variance":{"v0":0.04,"kappa":3,"theta":0.015,"xi":0.6,"rho":0.6}}}}""");

        Assert.Contains("leverage broke down before", market.TryCalibrate().Failure?.Message, StringComparison.Ordinal);
    }

    private static TestMarket Market(string settings)
    {
        var time = new DateTimeOffset(2024, 3, 12, 15, 0, 0, TimeSpan.Zero);
        var pair = CurrencyPair.Parse("USDJPY").Value;
        string[] pillars = ["10P", "25P", "ATM", "25C", "10C"];
        var vols = Smiles.SelectMany(smile => pillars.Zip(smile.Percents, (pillar, percent) =>
            new FxVolQuote(time, pair, Tenor.Parse(smile.Tenor).Value, Pillar.Parse(pillar).Value, percent / 100)));
        var years = Tenor.Parse("2Y").Value;
        ZeroQuote[] rates = [new(time, pair.Domestic, years, 0.02), new(time, pair.Foreign, years, 0.03)];
        return new([new FxSpotQuote(time, pair, 100), .. rates, .. vols], settings);
    }
}
