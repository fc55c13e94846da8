using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Quant.PaperMethod;

namespace LsvStream.Studies.Paper;

/// <summary>One market of the studies, which remembers the calibrations that several of them need.</summary>
internal sealed class StudyMarket(
    MarketSnapshot snapshot, ModelSettings settings, StudyPlan plan, TimeProvider clock, CancellationToken cancellation)
{
    /// <summary>The fast path has far fewer slices to step through, and smaller errors to resolve.</summary>
    private const int FastPathFactor = 8;

    private readonly Dictionary<ParticleOptions, ParticleResult> runs = [];

    public MarketSnapshot Snapshot => snapshot;

    public ModelSettings Settings => settings;

    public StudyPlan Plan => plan;

    public TimeProvider Clock => clock;

    public CancellationToken Cancellation => cancellation;

    public PaperCalibration Paper => field ??= new(snapshot, settings, clock, cancellation);

    /// <summary>The fast path's model under other calibration settings.</summary>
    public ModelDocument Fast(Func<CalibrationSettings, CalibrationSettings> change) =>
        PaperCalibration.Fast(
            snapshot, settings with { Calibration = change(settings.Calibration) }, clock, cancellation);

    public ParticleOptions Options(int particles, bool controls) => new(particles, controls, plan.StepsPerYear);

    public ParticleResult Particles(ParticleOptions options, IProgress<double>? progress) =>
        runs.TryGetValue(options, out var result) ? result : runs[options] = Paper.Run(options, progress, cancellation);

    public FreshFit Measure(ParticleResult result, int seed) =>
        FreshFit.Of(Paper.Draft(result), plan.Paths, seed, null, cancellation);

    public FreshFit MeasureFast(ModelDocument model) =>
        FreshFit.Of(model, FastPathFactor * plan.Paths, 1, null, cancellation);
}
