using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging.Health;

/// <summary>Something that an operator must look at.</summary>
/// <param name="Kind">What sort of thing.</param>
/// <param name="Subject">The topic or the pair; empty for the whole service.</param>
/// <param name="Message">The cause, and what to do.</param>
/// <param name="Since">When this instance raised it.</param>
internal sealed record Alarm(AlarmKind Kind, string Subject, string Message, DateTimeOffset Since);

[JsonConverter(typeof(CamelCaseEnumConverter<AlarmKind>))]
internal enum AlarmKind
{
    /// <summary>The cluster does not answer.</summary>
    BrokerDown,

    /// <summary>A topic that is needed, or an optional one that was there, does not exist.</summary>
    TopicMissing,

    /// <summary>A topic lost its records a short time ago.</summary>
    TopicReplaced,

    /// <summary>Values that a topic lost are held only in memory, and would be gone after a restart.</summary>
    StateInMemoryOnly,

    /// <summary>A topic of state is not compacted, so Kafka will delete a quiet key's last value.</summary>
    NotCompacted,

    /// <summary>Values are being skipped, because a topic has outgrown the memory allowed for it.</summary>
    TableFull,

    TopicUnreadable,

    TopicUnwritable,

    /// <summary>Quotes have waited too long for Ingest.</summary>
    QuotesWaiting,

    /// <summary>A pair's market has waited too long for its model or its marks.</summary>
    MarksBehind,
}
