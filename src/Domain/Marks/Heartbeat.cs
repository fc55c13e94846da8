using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Marks;

/// <summary>Says that a pair's publisher is alive, and whether silence on the other topics is the market's.</summary>
internal sealed record Heartbeat
{
    public int SchemaVersion { get; init => field = value == 0 ? 1 : value; } = 1;

    public required CurrencyPair Pair { get; init; }

    /// <summary>By the service's clock.</summary>
    public required DateTimeOffset Time { get; init; }

    public required double IntervalSeconds { get; init; }

    public required PairActivity State { get; init; }

    /// <summary>When the latest spot tick reached Kafka.</summary>
    public DateTimeOffset? LastSpotAt { get; init; }

    public long? ModelSequence { get; init; }

    /// <summary>The model of the last complete pass over the book.</summary>
    public long? MarkedModelSequence { get; init; }

    /// <summary>The service's standing alarms, in words.</summary>
    public ImmutableArray<string> Alarms { get; init => field = value.IsDefault ? [] : value; } = [];
}

/// <summary>Whether a pair's marks follow its market, and if not, why.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<PairActivity>))]
internal enum PairActivity
{
    /// <summary>They do. If nothing comes, the market is quiet.</summary>
    Live,

    /// <summary>It is the weekend.</summary>
    MarketShut,

    /// <summary>No spot tick has been taken in for longer than an outage.</summary>
    FeedStopped,

    /// <summary>The market has moved, and no model has followed.</summary>
    CalibrationStopped,

    /// <summary>By a control.</summary>
    Paused,

    /// <summary>By a control.</summary>
    Removed,

    /// <summary>The pair has no model.</summary>
    NoModel,
}
