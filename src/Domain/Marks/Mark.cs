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

    /// <summary>The model's valuation date; null when there is no model.</summary>
    public DateOnly? ValuationDate { get; init; }

    /// <summary>The model's spot.</summary>
    public double Spot { get; init; }

    /// <summary>The trade's size, in <see cref="NotionalCurrency"/>. Negative for a short position.</summary>
    public double? Notional { get; init; }

    /// <summary>The currency of the notional.</summary>
    public Currency? NotionalCurrency { get; init; }

    /// <summary>The desk's own labels on the trade, such as <c>book</c> and <c>counterparty</c>.</summary>
    public ImmutableSortedDictionary<string, string>? Labels { get; init; }

    /// <summary>Where the trade is in its life; null when <see cref="Error"/> is set.</summary>
    public TradeState? State { get; init; }

    /// <summary>Whether the trade's last payment has been made. Its value then counts in no total.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Paid { get; init; }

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

    /// <summary>The amount of the foreign currency that the trade is long. Selling it hedges spot.</summary>
    public double? DeltaAmount { get; init; }

    /// <summary>The change in value to the next business day, in an unchanged market.</summary>
    public double? Theta { get; init; }

    /// <summary>The value under Black–Scholes, at the at-the-money vol.</summary>
    public double? BlackScholesValue { get; init; }

    /// <summary>The Black–Scholes vol that gives a vanilla's value.</summary>
    public double? ImpliedVol { get; init; }

    /// <summary>From past fixings: a TARN's gains, or the foreign amount that an accumulator has dealt.</summary>
    public double? Accrued { get; init; }

    /// <summary>The range of spot that the service has seen over a barrier trade's life.</summary>
    public BarrierWatch? Watch { get; init; }

    /// <summary>The ids of the desk's controls that bear on the pair; null when there are none.</summary>
    public ImmutableArray<string>? Controls { get; init; }

    /// <summary>Reasons to trust the value less.</summary>
    public ImmutableArray<ModelWarning> Warnings { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>Why there is no value.</summary>
    public Failure? Error { get; init; }

    /// <summary>For the publisher's own restart. Opaque to subscribers.</summary>
    [JsonInclude]
    internal BookMemory? Memory { get; init; }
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
