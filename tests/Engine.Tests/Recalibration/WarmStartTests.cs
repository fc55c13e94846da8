using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Engine.Recalibration;
using LsvStream.Studies.Timing;
using static LsvStream.Engine.Tests.Recalibration.TestMarket;

namespace LsvStream.Engine.Tests.Recalibration;

public sealed class WarmStartTests
{
    private readonly TestMarket market = Quick();
    private readonly ModelDocument first;

    public WarmStartTests() => first = market.Calibrate();

    [Fact]
    public void Quotes_that_are_only_sent_again_publish_nothing() =>
        Assert.Null(market.Change<Quote>(quote => quote with { Time = quote.Time.AddSeconds(1) }).TryCalibrate().Value);

    [Fact]
    public void A_vol_beyond_the_variance_horizon_leaves_earlier_slices_alone()
    {
        var model = market.ScaleVols(1.001, vol => vol.Tenor.Count == 36).Calibrate();

        var twoYears = first.Fit.Quotes.First(quote => quote.Tenor == "2Y").Time;
        var kept = first.Leverage.Slices.Count(slice => slice.Time < twoYears);
        Assert.Equal(Values(first).Take(kept), Values(model).Take(kept));
        Assert.NotEqual(Values(first).ElementAt(kept), Values(model).ElementAt(kept));
        Assert.Equal((ModelStart.Warm, first.ModelId), (model.Start, model.Provenance!.ParentModelId));
        Assert.Equal(
            [StageAction.Reused, StageAction.Resumed, StageAction.Resumed, StageAction.Reused],
            Actions(model, "heston", "localVol", "twoFactor", "particles"));
    }

    [Fact]
    public void A_spot_move_only_rescales_the_slices()
    {
        var model = market.Change<FxSpotQuote>(spot => spot with { Rate = spot.Rate * 1.02 }).Calibrate();

        Assert.Equal(Values(first), Values(model));
        Assert.Equal(1.02, model.Leverage.Slices[40].Spots[7] / first.Leverage.Slices[40].Spots[7], 2e-6);
        Assert.Equal(
            [StageAction.Reused],
            Actions(model, "shortRates", "heston", "localVol", "twoFactor", "particles").Distinct());
    }

    [Fact]
    public void A_small_curve_move_refits_the_short_rates_and_keeps_the_particles()
    {
        var model = market.Change<DepositQuote>(deposit => deposit with { Rate = deposit.Rate + 5e-5 }).Calibrate();

        Assert.NotEqual(first.Domestic.Cir, model.Domestic.Cir);
        Assert.NotEqual(first.Domestic.Curve.Discount(5), model.Domestic.Curve.Discount(5));
        Assert.Equal([StageAction.Ran, StageAction.Reused], Actions(model, "shortRates", "particles"));
    }

    [Fact]
    public void A_cap_refits_its_currency_once_for_all_pairs_and_keeps_the_particles()
    {
        var cache = new ShortRateCache();
        var cable = CurrencyPair.Parse("GBPUSD").Value;
        var quotes = PaperQuotes().Select(quote => quote switch
        {
            FxQuote fx => fx with { Pair = cable },
            CurrencyQuote { Currency.Code: "EUR" } rate => rate with { Currency = cable.Foreign },
            _ => quote,
        });
        TestMarket[] pairs = [Quick(cache), new(quotes, """{"calibration":{"particles":8192}}""", cache)];
        var before = Array.ConvertAll(pairs, pair => pair.Calibrate());

        var after = Array.ConvertAll(pairs, pair =>
            pair.Change<CapQuote>(cap => cap.Currency.Code == "USD" ? cap with { Vol = cap.Vol * 1.002 } : cap)
                .Calibrate());

        Assert.Equal([StageAction.Ran, StageAction.Reused], Actions(after[0], "shortRates", "particles"));
        Assert.Equal([StageAction.Reused, StageAction.Reused], Actions(after[1], "shortRates", "particles"));
        Assert.Equal(after[0].Domestic.Cir, after[1].Domestic.Cir);
        Assert.NotEqual(before[0].Domestic.Cir, after[0].Domestic.Cir);
        Assert.Equal(before[0].Foreign.Cir, after[0].Foreign.Cir);
    }

    [Fact]
    public void A_tiny_tick_makes_a_tiny_change()
    {
        var afterVols = market.Change<FxVolQuote>(vol => vol with { Vol = vol.Vol * 1.0001 }).Calibrate();
        var afterCaps = market.Change<CapQuote>(cap => cap with { Vol = cap.Vol * 1.0001 }).Calibrate();

        Assert.InRange(LargestChange(first, afterVols), 5e-5, 4e-4);
        Assert.InRange(LargestChange(afterVols, afterCaps), 0, 3e-3);
    }

    [Fact]
    public void A_restart_is_warm_and_gives_the_model_that_an_unbroken_run_gives()
    {
        var restarted = Quick();
        restarted.Calibrator.Restore(ModelJson.Parse(ModelJson.Serialize(first)).Value);
        Assert.Null(restarted.TryCalibrate().Value);

        market.Quotes = new MarketWalk(market.Quotes, 1).Next();
        restarted.Quotes = market.Quotes;
        var unbroken = market.Calibrate();
        var resumed = restarted.Calibrate();

        Assert.Equal((ModelStart.Warm, StageAction.Reused), (resumed.Start, Action(resumed, "particles")));
        Assert.Empty(ModelReplay.Differences(unbroken, resumed));
        Assert.Equal(unbroken.Warnings.ToArray(), resumed.Warnings.ToArray());
    }

    [Fact]
    public void A_large_move_and_new_settings_each_start_cold()
    {
        static void AssertCold(string reason, ModelDocument model)
        {
            Assert.Equal((ModelStart.Cold, null), (model.Start, model.Provenance!.ParentModelId));
            Assert.Contains(reason, model.Provenance.Reason, StringComparison.Ordinal);
        }

        AssertCold("moved by 30%", market.Change<FxVolQuote>(vol => vol with { Vol = vol.Vol * 1.3 }).Calibrate());
        var other = new TestMarket(PaperQuotes(), """{"calibration":{"model":"lsv"}}""");
        other.Calibrator.Restore(first);
        AssertCold("settings changed", other.Calibrate());
    }

    [Fact]
    public void Errors_do_not_build_up_over_many_ticks()
    {
        var ticking = new TestMarket(PaperQuotes());
        var walk = new MarketWalk(ticking.Quotes, 7);
        var model = ticking.Calibrate();

        for (var tick = 0; tick < 150; tick++)
        {
            ticking.Quotes = walk.Next();
            model = ticking.Calibrate();
            Assert.Equal((ModelStart.Warm, ModelStatus.Ok), (model.Start, model.Status));
        }

        AssertWithin(1.5, model, 65536);
    }

    [Fact]
    public void The_rates_correction_carries_over_to_a_move_in_the_last_vol_when_rates_are_wild()
    {
        // The particles' term was once stored relative to the forward variance, which put this tick 6 bp out.
        var settings = """{"calibration":{"particles":32768,"toleranceBp":50},"""
            + File.ReadAllText(TestFiles.Sample("stress.config.json"))[1..];
        var stressed = new TestMarket(Read(TestFiles.Sample("synthetic-stress.jsonl")), settings);
        var before = stressed.Calibrate();

        var after = stressed.ScaleVols(1.006, vol => vol.Tenor.Count == 60).Calibrate();

        Assert.Equal(StageAction.Reused, Action(after, "particles"));
        var shifts = Simulate(before, 16384).Zip(Simulate(after, 16384), (a, b) => b.ErrorBp - a.ErrorBp).TakeLast(5);
        Assert.Equal(0, shifts.Average(), 1.5);
    }

    [Fact]
    public void Rates_that_move_in_spikes_do_not_push_the_variance_to_the_end_of_a_span()
    {
        // Paced by the Gaussian term, the leverage rose by half over the last span, and the 5Y wing was 6 bp out.
        var settings = """{"calibration":{"particles":32768,"toleranceBp":50},"""
            + File.ReadAllText(TestFiles.Sample("stress.config.json"))[1..];

        var model = new TestMarket(Read(TestFiles.Sample("synthetic-stress.jsonl")), settings).Calibrate();

        var lastSpan = model.Leverage.Slices.Where(slice => slice.Time > 3.1);
        double[] central = [.. lastSpan.Select(slice => slice.Values[slice.Values.Length / 2])];
        Assert.InRange(central.Max() / central.Min(), 1, 1.15);
    }

    private static IEnumerable<double[]> Values(ModelDocument model) =>
        model.Leverage.Slices.Select(slice => slice.Values.ToArray());

    private static StageAction[] Actions(ModelDocument model, params string[] stages) =>
        Array.ConvertAll(stages, stage => Action(model, stage));

    /// <summary>
    /// The largest relative change of the leverage within about two standard deviations of the forward.
    /// </summary>
    private static double LargestChange(ModelDocument a, ModelDocument b) =>
        Values(a).Zip(Values(b))
            .Max(slices => slices.First.Zip(slices.Second, (x, y) => Math.Abs(y / x - 1)).ToArray()[10..^10].Max());
}
