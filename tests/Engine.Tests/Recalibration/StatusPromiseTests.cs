using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Engine.Recalibration;

namespace LsvStream.Engine.Tests.Recalibration;

public sealed class StatusPromiseTests
{
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(1001, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void On_a_generated_market_ok_means_within_five_basis_points_and_degraded_says_why(int seed)
    {
        var market = new GeneratedMarket(seed, maxYears: seed % 8 == 0 ? 30 : 5);
        var calibrator = new PairCalibrator(market.Snapshot.Pair, market.Settings, new(), TimeProvider.System);

        var model = calibrator.Calibrate(market.Snapshot, 1, TestContext.Current.CancellationToken).Value!;

        Assert.InRange(ModelJson.Serialize(model).Length, 0, 900_000);
        AssertHonest(model, 32768);
    }

    [Theory]
    [InlineData("EURUSD-2025-02-10", null, 75)]
    [InlineData("EURUSD-2016-02-05", null, 14)]
    [InlineData("USDJPY-2025-02-10", null, 81)]
    [InlineData("EURUSD-2019-12-30", null, 39)]
    [InlineData("USDJPY-2008-12-15", null, 30)]
    [InlineData("EURTRY-2022-11-29", "EURTRY", 13)]
    public void A_real_market_is_ok(string name, string? config, int atLeast)
    {
        var settings = config is null ? "{}" : File.ReadAllText(TestFiles.External($"markets/{config}.config.json"));

        var model = new TestMarket(TestMarket.Read(TestFiles.External($"markets/{name}.jsonl")), settings).Calibrate();

        Assert.Equal(ModelStatus.Ok, model.Status);
        Assert.InRange(model.Fit.Quotes.Length, atLeast, 200);
        AssertHonest(model, 32768);
    }

    [Fact]
    public void Sixty_days_through_the_Brexit_vote_each_give_an_honest_model()
    {
        var days = TestMarket.Read(TestFiles.External("markets/GBPUSD-2016-series.jsonl"))
            .GroupBy(quote => FxDay.ValuationDate(quote.Time)).ToList();
        var market = new TestMarket(days[0], File.ReadAllText(TestFiles.External("markets/GBPUSD-2016.config.json")));

        Assert.Equal(60, days.Count);
        foreach (var day in days)
        {
            market.Quotes = new StandingQuotes(day).For(market.Pair);
            var model = market.Calibrate();
            Assert.Equal(day.Key, model.ValuationDate);
            AssertHonest(model, 16384);
        }
    }

    /// <summary>Whatever the status, each quote's estimate holds to within its stated uncertainty.</summary>
    private static void AssertHonest(ModelDocument model, int paths)
    {
        string[] reasons =
            ["fitUncertain", "simulationMiss", "smileUnreachable", "ratesExceedSmile", "gridError", "unstableDensity", "steepLeverage"];
        Assert.Equal(model.Status == ModelStatus.Degraded, model.Warnings.Any(warning => reasons.Contains(warning.Code)));
        Assert.All(TestMarket.Simulate(model, paths), quote =>
        {
            // The simulation's error has 15 degrees of freedom, and thousands of quotes are tried.
            var noise = 6 * quote.StandardErrorBp;
            Assert.True(model.Status == ModelStatus.Degraded || Math.Abs(quote.ErrorBp) <= 5 + noise, $"{quote}");
            Assert.True(1e4 * Math.Abs(quote.SimulatedVol - quote.Quote.ModelVol) <= quote.Quote.UncertaintyBp + noise, $"{quote}");
        });
    }
}
