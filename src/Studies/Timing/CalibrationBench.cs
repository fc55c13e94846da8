using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;
using MathNet.Numerics.Statistics;

namespace LsvStream.Studies.Timing;

/// <summary>Times cold and warm calibrations of one market, from quotes to a model in memory.</summary>
internal sealed class CalibrationBench(MarketSnapshot market, LsvSettings settings, TimeProvider clock)
{
    /// <summary>Cold starts are repeated until the time limit, within these counts.</summary>
    private const int FewestColdRuns = 3, MostColdRuns = 41;

    private const int SettlingTicks = 10;
    private const int MillisecondDigits = 3, ShareDigits = 4;
    private const double Median = 0.5, Tail = 0.99;

    /// <summary>The JIT compiles hot methods again in the background, so both paths first run for this long.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan ColdLimit = TimeSpan.FromSeconds(3);

    /// <summary>Throws <see cref="Domain.Primitives.FailureException"/> when the market gives no model.</summary>
    public BenchResult Run(int ticks, int seed, IProgress<double> progress, CancellationToken cancellation)
    {
        for (var start = clock.GetTimestamp(); clock.GetElapsedTime(start) < Settling;)
            Walk(SettlingTicks, seed, null, cancellation);

        var cold = ColdRuns(cancellation);
        var walked = Walk(ticks, seed, progress, cancellation);
        var warm = walked.Ticks;
        double Share(Func<Timed, bool> counts) => Math.Round(warm.Count(counts) / (double)ticks, ShareDigits);
        static bool RanParticles(Timed run) =>
            run.Made.Stages.Any(stage => stage is { Name: "particles", Action: StageAction.Ran });
        return new(
            ColdMs: Quantile(cold, Median),
            WarmMs: Quantile(warm, Median),
            WarmMeanMs: Math.Round(warm.Average(run => run.Milliseconds), MillisecondDigits),
            WarmP99Ms: Quantile(warm, Tail),
            Ticks: ticks,
            ParticleShare: Share(RanParticles),
            ColdShare: Share(run => run.Made.ParentModelId is null),
            DegradedShare: Share(run => run.Status == ModelStatus.Degraded),
            Particles: cold[0].Made.Particles,
            ColdStagesMs: StageMedians(cold),
            WarmStagesMs: StageMedians(warm),
            LastModel: walked.Last);
    }

    private static double Quantile(List<Timed> runs, double level) =>
        Math.Round(runs.Select(run => run.Milliseconds).Quantile(level), MillisecondDigits);

    private static Dictionary<string, double> StageMedians(List<Timed> runs) => runs.SelectMany(run => run.Made.Stages)
        .GroupBy(stage => stage.Name, stage => stage.Milliseconds)
        .ToDictionary(stage => stage.Key, stage => Math.Round(stage.Median(), MillisecondDigits));

    private PairCalibrator NewCalibrator() => new(market.Pair, settings, new(), clock);

    private List<Timed> ColdRuns(CancellationToken cancellation)
    {
        List<Timed> runs = [];
        var start = clock.GetTimestamp();
        while (runs.Count < FewestColdRuns || (runs.Count < MostColdRuns && clock.GetElapsedTime(start) < ColdLimit))
            runs.Add(Time(NewCalibrator(), market, cancellation, out _));
        return runs;
    }

    private Walked Walk(int ticks, int seed, IProgress<double>? progress, CancellationToken cancellation)
    {
        var calibrator = NewCalibrator();
        var walk = new MarketWalk(market.Quotes, seed);
        List<Timed> runs = [];
        Time(calibrator, market, cancellation, out var model);
        for (var tick = 1; tick <= ticks; tick++)
        {
            var snapshot = market with { Sequence = market.Sequence + tick, Quotes = walk.Next() };
            runs.Add(Time(calibrator, snapshot, cancellation, out model));
            progress?.Report((double)tick / ticks);
        }
        return new(runs, model);
    }

    private Timed Time(
        PairCalibrator calibrator, MarketSnapshot snapshot, CancellationToken cancellation, out ModelDocument model)
    {
        var start = clock.GetTimestamp();
        model = calibrator.Calibrate(snapshot, snapshot.Sequence, cancellation).Value!;
        var elapsed = clock.GetElapsedTime(start);
        return new(elapsed.TotalMilliseconds, model.Status, model.Provenance! with { Quotes = [], WarmState = null });
    }

    private sealed record Timed(double Milliseconds, ModelStatus Status, ModelProvenance Made);

    private sealed record Walked(List<Timed> Ticks, ModelDocument Last);
}
