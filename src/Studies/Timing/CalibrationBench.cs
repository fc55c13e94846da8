using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;
using MathNet.Numerics.Statistics;

namespace LsvStream.Studies.Timing;

/// <summary>Times cold and warm calibrations of one market, from quotes to a model in memory.</summary>
internal sealed class CalibrationBench(MarketSnapshot market, LsvSettings settings, TimeProvider clock)
{
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(2), ColdLimit = TimeSpan.FromSeconds(3);

    /// <summary>Throws <see cref="Domain.Primitives.FailureException"/> when the market gives no model.</summary>
    public BenchResult Run(int ticks, int seed, IProgress<double> progress, CancellationToken cancellation)
    {
        // The JIT compiles hot methods again in the background, so both paths run for a while first.
        for (var start = clock.GetTimestamp(); clock.GetElapsedTime(start) < Settling;)
            Walk(10, seed, null, cancellation);

        List<Timed> cold = [];
        for (var start = clock.GetTimestamp(); cold.Count < 3 || (cold.Count < 41 && clock.GetElapsedTime(start) < ColdLimit);)
            cold.Add(Time(NewCalibrator(), market, cancellation, out _));
        var (warm, last) = Walk(ticks, seed, progress, cancellation);
        double Share(Func<Timed, bool> counts) => Math.Round(warm.Count(counts) / (double)ticks, 4);
        return new(
            Quantile(cold, 0.5), Quantile(warm, 0.5), Math.Round(warm.Average(run => run.Milliseconds), 3), Quantile(warm, 0.99), ticks,
            Share(run => run.Made.Stages.Any(stage => stage is { Name: "particles", Action: StageAction.Ran })),
            Share(run => run.Made.ParentModelId is null), Share(run => run.Status == ModelStatus.Degraded),
            cold[0].Made.Particles, StageMedians(cold), StageMedians(warm), last);
    }

    private static double Quantile(List<Timed> runs, double level) => Math.Round(runs.Select(run => run.Milliseconds).Quantile(level), 3);

    private static Dictionary<string, double> StageMedians(List<Timed> runs) => runs.SelectMany(run => run.Made.Stages)
        .GroupBy(stage => stage.Name, stage => stage.Milliseconds)
        .ToDictionary(stage => stage.Key, stage => Math.Round(stage.Median(), 3));

    private PairCalibrator NewCalibrator() => new(market.Pair, settings, new(), clock);

    private (List<Timed> Ticks, ModelDocument Last) Walk(int ticks, int seed, IProgress<double>? progress, CancellationToken cancellation)
    {
        var (calibrator, walk, runs) = (NewCalibrator(), new MarketWalk(market.Quotes, seed), new List<Timed>());
        Time(calibrator, market, cancellation, out var model);
        for (var tick = 1; tick <= ticks; tick++)
        {
            runs.Add(Time(calibrator, market with { Sequence = market.Sequence + tick, Quotes = walk.Next() }, cancellation, out model));
            progress?.Report((double)tick / ticks);
        }
        return (runs, model);
    }

    private Timed Time(PairCalibrator calibrator, MarketSnapshot snapshot, CancellationToken cancellation, out ModelDocument model)
    {
        var start = clock.GetTimestamp();
        model = calibrator.Calibrate(snapshot, snapshot.Sequence, cancellation).Value!;
        var elapsed = clock.GetElapsedTime(start);
        return new(elapsed.TotalMilliseconds, model.Status, model.Provenance! with { Quotes = [], WarmState = null });
    }

    private sealed record Timed(double Milliseconds, ModelStatus Status, ModelProvenance Made);
}
