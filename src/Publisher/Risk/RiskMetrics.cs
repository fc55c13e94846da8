using LsvStream.Domain.Risk;
using Prometheus;

namespace LsvStream.Publisher.Risk;

/// <summary>The metrics of live risk.</summary>
internal sealed class RiskMetrics
{
    private readonly Counter runs;
    private readonly Histogram duration;

    public RiskMetrics(IMetricFactory factory)
    {
        runs = factory.CreateCounter(
            "lsv_risk_total", "Calculations of a pair's risk, by whether they gave figures or an error.", ["outcome"]);
        runs.WithLabels("value").Publish();
        runs.WithLabels("error").Publish();
        duration = factory.CreateHistogram(
            "lsv_risk_seconds",
            "Time to work out a pair's risk, with its pauses for marks.",
            new HistogramConfiguration { Buckets = Histogram.ExponentialBuckets(start: 0.125, factor: 2, count: 14) });
    }

    public void Count(RiskPart risk, TimeSpan took)
    {
        runs.WithLabels(risk.Error is null ? "value" : "error").Inc();
        duration.Observe(took.TotalSeconds);
    }
}
