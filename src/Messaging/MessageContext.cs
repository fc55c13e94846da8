using System.Diagnostics;
using Confluent.Kafka;

namespace LsvStream.Messaging;

/// <summary>What passes in headers from a quote to its snapshot, model and marks.</summary>
/// <param name="TraceParent">The W3C trace context.</param>
/// <param name="TraceState">The vendor state that goes with it.</param>
/// <param name="QuotedAt">When the oldest quote that is new in the snapshot was produced.</param>
internal sealed record MessageContext(
    string? TraceParent = null, string? TraceState = null, DateTimeOffset? QuotedAt = null)
{
    public static MessageContext None { get; } = new();

    /// <summary>The sequence of the snapshot that a model, a status or a mark answers.</summary>
    public long? Snapshot { get; init; }

    /// <summary>Whether the trace was made up for want of one, so that no span has its parent's id.</summary>
    public bool IsNewTrace { get; private init; }

    /// <summary>An unsampled trace, by which a mark leads to its snapshot even when no spans are sent.</summary>
    public static MessageContext NewTrace(DateTimeOffset? quotedAt) =>
        new($"00-{ActivityTraceId.CreateRandom()}-{ActivitySpanId.CreateRandom()}-00", TraceState: null, quotedAt)
        {
            IsNewTrace = true,
        };

    /// <summary>Reads the headers, leaving out a trace context that is not valid.</summary>
    public static MessageContext Of(TopicRecord record)
    {
        if (record.Headers is not { Count: > 0 } headers)
            return None;
        var parent = headers.Text(RecordHeaders.TraceParent);
        var isTraced = ActivityContext.TryParse(parent, null, out _);
        return new(
            TraceParent: isTraced ? parent : null,
            TraceState: isTraced ? headers.Text(RecordHeaders.TraceState) : null,
            QuotedAt: headers.Number(RecordHeaders.QuotedAt) is { } unix ? UnixTime.FromMilliseconds(unix) : null)
        {
            Snapshot = headers.Number(RecordHeaders.Snapshot),
        };
    }

    public Headers ToHeaders() => new Headers()
        .With(RecordHeaders.TraceParent, TraceParent)
        .With(RecordHeaders.TraceState, TraceState)
        .With(RecordHeaders.QuotedAt, QuotedAt?.ToUnixTimeMilliseconds())
        .With(RecordHeaders.Snapshot, Snapshot);
}
