using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using Prometheus;

namespace LsvStream.Calibrator.Streaming;

internal enum Outcome
{
    Cold,
    Warm,
    Unchanged,
    Waiting,
    Failed,
}

/// <summary>The counts and times of all calibrations. Each pair's gauges are in <see cref="OwnedPairs"/>.</summary>
internal sealed class CalibratorMetrics
{
    private static readonly HistogramConfiguration Seconds = new()
    {
        Buckets = [0.0005, 0.001, 0.002, 0.005, 0.01, 0.015, 0.02, 0.035, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60],
    };

    private readonly Counter.Child[] outcomes;
    private readonly Histogram calibration;
    private readonly Histogram stages;
    private readonly Histogram latency;

    public CalibratorMetrics(IMetricFactory metrics)
    {
        var calibrations = metrics.CreateCounter(
            "lsv_calibrations_total", "Snapshots taken up, by outcome.", ["outcome"]);
        var words = Enum.GetValues<Outcome>().Select(EnumWords<Outcome>.Of);
        outcomes = [.. words.Select(word => calibrations.WithLabels(word))];
        calibration = metrics.CreateHistogram(
            "lsv_calibration_seconds", "Time from a snapshot to its model.", [], Seconds);
        stages = metrics.CreateHistogram("lsv_stage_seconds", "Time of each stage that ran.", ["stage"], Seconds);
        latency = metrics.CreateHistogram(
            "lsv_quote_to_model_seconds", "Time from a quote's record timestamp to the acknowledgement of its model.",
            [], Seconds);
        Queue = metrics.CreateGauge("lsv_calibration_queue", "Pairs waiting for a worker.");
    }

    public Gauge Queue { get; }

    public void Count(Outcome outcome) => outcomes[(int)outcome].Inc();

    public void Observe(ModelDocument model, TimeSpan took, TimeSpan? sinceQuote)
    {
        Count(model.Start == ModelStart.Warm ? Outcome.Warm : Outcome.Cold);
        calibration.Observe(took.TotalSeconds);
        if (sinceQuote is { } waited)
            latency.Observe(Math.Max(0, waited.TotalSeconds));
        var run = model.Provenance!.Stages.Where(stage => stage.Action is StageAction.Ran or StageAction.Resumed);
        foreach (var stage in run)
            stages.WithLabels(stage.Name).Observe(stage.Milliseconds / TimeSpan.MillisecondsPerSecond);
    }
}
