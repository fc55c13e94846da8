using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Pricing.Repricing;

namespace LsvStream.Engine.Tests.Recalibration;

public sealed class StatusPromiseTests
{
    /// <summary>The simulation's error has 15 degrees of freedom, and thousands of quotes are tried.</summary>
    private const double StandardErrors = 4.5;

    /// <summary>Noise excuses no more than this. A quote that seems out by more is tried on more paths.</summary>
    private const double MostNoiseBp = 2.5;
    private const double HighVol = 0.25;
    private const int FewestPaths = 1 << 13;
    private const int MostPaths = 1 << 19;

    private static readonly string[] Reasons =
    [
        "fitUncertain", "simulationMiss", "smileUnreachable", "ratesExceedSmile", "gridError", "unstableDensity",
        "steepLeverage",
    ];

    /// <summary>Set <c>LSV_GENERATED_MARKETS</c> to try more.</summary>
    [Fact]
    public void Most_generated_markets_are_ok_and_each_keeps_what_it_promises()
    {
        var count = int.TryParse(Environment.GetEnvironmentVariable("LSV_GENERATED_MARKETS"), out var set) ? set : 16;
        var ok = 0;
        foreach (var seed in Enumerable.Range(1001, count))
        {
            var market = new GeneratedMarket(seed, maxYears: seed % 16 == 0 ? 30 : 3);
            var calibrator = new PairCalibrator(market.Snapshot.Pair, market.Settings, new(), TimeProvider.System);

            var model = calibrator.Calibrate(market.Snapshot, 1, TestContext.Current.CancellationToken).Value!;

            Assert.InRange(ModelJson.Serialize(model).Length, 0, 900_000);
            AssertHonest(model);
            ok += model.Status == ModelStatus.Ok ? 1 : 0;
        }
        Assert.InRange(ok, 0.85 * count, count);
    }

    [Theory]
    [InlineData("EURUSD-2025-02-10", null, 75)]
    [InlineData("EURUSD-2016-02-05", null, 14)]
    [InlineData("USDJPY-2025-02-10", null, 81)]
    [InlineData("EURUSD-2019-12-30", null, 39)]
    [InlineData("USDJPY-2008-12-15", null, 30)]
    [InlineData("USDCNY-2024-12-13", "USDCNY", 200)]
    [InlineData("EURTRY-2022-11-29", "EURTRY", 13)]
    public void A_real_market_is_ok(string name, string? config, int atLeast)
    {
        var settings = config is null ? "{}" : File.ReadAllText(TestFiles.External($"markets/{config}.config.json"));
        var quotes = TestMarket.Read(TestFiles.External($"markets/{name}.jsonl"));

        var model = new TestMarket(quotes, settings).Calibrate();

        Assert.Equal(ModelStatus.Ok, model.Status);
        Assert.InRange(model.Fit.Quotes.Length, atLeast, 250);
        AssertHonest(model);
    }

    [Theory]
    [InlineData("synthetic-eurusd-10y.jsonl")]
    [InlineData("synthetic-usdjpy-10y.jsonl")]
    public void An_invented_ten_year_market_is_ok(string name)
    {
        var model = new TestMarket(TestMarket.Read(TestFiles.Sample(name))).Calibrate();

        Assert.Equal(ModelStatus.Ok, model.Status);
        AssertHonest(model);
    }

    [Fact]
    public void Sixty_days_through_the_Brexit_vote_each_give_an_ok_model()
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
            Assert.Equal(ModelStatus.Ok, model.Status);
            AssertHonest(model);
        }
    }

    /// <summary>Every quote up to <c>okThrough</c> is within 5 bp, and within its own stated uncertainty.</summary>
    private static void AssertHonest(ModelDocument model)
    {
        var isDegraded = model.Status == ModelStatus.Degraded;
        Assert.Equal(isDegraded, model.Warnings.Any(warning => Reasons.Contains(warning.Code)));
        Assert.Equal(isDegraded, model.Fit.OkThrough != model.Fit.Quotes[^1].Expiry);
        var promised = model.Fit.Quotes.RemoveAll(quote => !(quote.Expiry <= model.Fit.OkThrough));
        var near = model with { Fit = model.Fit with { Quotes = promised } };

        var simulated = TestMarket.Simulate(near, FewestPaths);
        for (var paths = 4 * FewestPaths; paths <= MostPaths && !simulated.All(IsHonest); paths *= 4)
            simulated = TestMarket.Simulate(near, paths);
        Assert.All(simulated, quote => Assert.True(IsHonest(quote), $"{model.Pair}: {quote}"));
    }

    private static bool IsHonest(RepricedQuote quote)
    {
        var noiseBp = StandardErrors * quote.StandardErrorBp;
        var missBp = 1e4 * Math.Abs(quote.SimulatedVol - quote.Quote.ModelVol);

        // Noise grows with the vol, and on a very high one no affordable run resolves an uncertainty of a basis point.
        var resolutionBp = MostNoiseBp * Math.Max(1, quote.Quote.MarketVol / HighVol);
        return Math.Abs(quote.ErrorBp) <= 5 + Math.Min(MostNoiseBp, noiseBp)
            && missBp <= quote.Quote.UncertaintyBp + Math.Min(resolutionBp, noiseBp);
    }
}
