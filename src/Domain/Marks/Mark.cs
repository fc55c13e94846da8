using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Marks;

/// <summary>A trade's value under one model, or the reason why it has none.</summary>
public sealed record Mark
{
    /// <summary>The version of the format.</summary>
    public int SchemaVersion { get; init => field = value == 0 ? 1 : value; } = 1;

    /// <summary>The trade.</summary>
    public required string TradeId { get; init; }

    /// <summary>The trade's pair.</summary>
    public required CurrencyPair Pair { get; init; }

    /// <summary>The trade's product, such as <c>noTouch</c>.</summary>
    public string Product { get; init => field = value ?? ""; } = "";

    /// <summary>Rises with each mark that the service publishes for the trade; 0 from anywhere else.</summary>
    public long Sequence { get; init; }

    /// <summary>The model.</summary>
    public string ModelId { get; init => field = value ?? ""; } = "";

    /// <summary>The model's sequence number.</summary>
    public long ModelSequence { get; init; }

    /// <summary>The model's status. A degraded model also leaves a warning.</summary>
    public ModelStatus ModelStatus { get; init; }

    /// <summary>The latest quote time that the model used.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public DateTimeOffset AsOf { get; init; }

    /// <summary>The model's spot.</summary>
    public double Spot { get; init; }

    /// <summary>Where the trade is in its life; null when <see cref="Error"/> is set.</summary>
    public TradeState? State { get; init; }

    /// <summary>The value to the holder, in <see cref="Currency"/>; null when <see cref="Error"/> is set.</summary>
    public double? Value { get; init; }

    /// <summary>The currency of the value.</summary>
    public required Currency Currency { get; init; }

    /// <summary>The standard error of the value from sampling; 0 when nothing was simulated.</summary>
    public double? StandardError { get; init; }

    /// <summary>The value's derivative in spot, with the curves and the vols by delta held fixed.</summary>
    public double? Delta { get; init; }

    /// <summary>The derivative of <see cref="Delta"/> in spot.</summary>
    public double? Gamma { get; init; }

    /// <summary>From past fixings: a TARN's gains towards its target, or the foreign amount that an accumulator has dealt.</summary>
    public double? Accrued { get; init; }

    /// <summary>The range of spot that the service has seen over a barrier trade's life.</summary>
    public BarrierWatch? Watch { get; init; }

    /// <summary>Reasons to trust the value less.</summary>
    public ImmutableArray<ModelWarning> Warnings { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>Why there is no value.</summary>
    public Failure? Error { get; init; }
}

/// <summary>Where a trade is in its life.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<TradeState>))]
public enum TradeState
{
    /// <summary>Running, with no barrier touched.</summary>
    Live,

    /// <summary>A one-touch that will pay, or a no-touch that will not.</summary>
    Touched,

    /// <summary>A knock-in that has become its vanilla, and has not yet expired.</summary>
    KnockedIn,

    /// <summary>Ended by its barrier.</summary>
    KnockedOut,

    /// <summary>A TARN ended by its target.</summary>
    TargetReached,

    /// <summary>Past its last date.</summary>
    Expired,
}
