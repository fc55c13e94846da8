using LsvStream.Messaging.Client;
using Prometheus;

namespace LsvStream.Ingest.Folding;

internal sealed class IngestMetrics
{
    private readonly Counter.Child taken, superseded, skipped, held;

    public IngestMetrics(IMetricFactory metrics)
    {
        var quotes = metrics.CreateCounter(
            "lsv_quotes_total", "Quotes read, by outcome. A refused message counts once.", ["outcome"]);
        taken = quotes.WithLabels("taken");
        superseded = quotes.WithLabels("superseded");
        skipped = quotes.WithLabels("skipped");
        held = quotes.WithLabels("held");
        Refused = quotes.WithLabels("refused");
        IsActive = metrics.CreateGauge("lsv_ingest_active", "1 on the instance that reads the quotes, 0 on a standby.");
        Pairs = metrics.CreateGauge("lsv_ingest_pairs", "Pairs that the active instance holds.");
        Lag = LagGauge.For("quotes", metrics);
    }

    public Counter.Child Refused { get; }

    public Gauge IsActive { get; }

    public Gauge Pairs { get; }

    public Gauge.Child Lag { get; }

    public void Count(FoldCount count)
    {
        Add(taken, count.Taken);
        Add(superseded, count.Superseded);
        Add(skipped, count.Skipped);
        Add(held, count.Held);
    }

    private static void Add(Counter.Child counter, int count)
    {
        if (count > 0)
            counter.Inc(count);
    }
}
