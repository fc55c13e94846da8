using LsvStream.Domain.Marks;
using LsvStream.Publisher.Book;
using Prometheus;

namespace LsvStream.Publisher.Marking;

/// <summary>The publisher's metrics. No label takes its value from a trade.</summary>
internal sealed class MarkingMetrics
{
    private static readonly HistogramConfiguration Seconds = new()
    {
        Buckets = Histogram.ExponentialBuckets(start: 0.005, factor: 2, count: 14),
    };

    private readonly Counter marks;

    public MarkingMetrics(IMetricFactory factory, TradeBook book)
    {
        marks = factory.CreateCounter(
            "lsv_marks_total", "Marks published, by whether they have a value or an error.", ["outcome"]);
        marks.WithLabels("value").Publish();
        marks.WithLabels("error").Publish();
        Failures = factory.CreateCounter(
            "lsv_marking_failures_total", "Passes over a pair's book that ended in an unexpected error.");
        Duration = factory.CreateHistogram(
            "lsv_marking_seconds", "Time to price one batch of a pair's trades.", Seconds);
        Latency = factory.CreateHistogram(
            "lsv_model_to_mark_seconds", "Time from a model to the first marks made on it.", Seconds);
        var trades = factory.CreateGauge("lsv_book_trades", "Trades in the book, over all pairs.");
        book.Changed += _ => trades.Set(book.Count);
    }

    public Counter Failures { get; }

    public Histogram Duration { get; }

    public Histogram Latency { get; }

    public void Count(Mark mark) => marks.WithLabels(mark.Error is null ? "value" : "error").Inc();
}
