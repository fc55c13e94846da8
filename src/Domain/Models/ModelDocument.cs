using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Models;

/// <summary>A calibrated model: all that is needed to simulate one pair. Times are model times, in years.</summary>
public sealed record ModelDocument
{
    /// <summary>The version of the format: 2 where a reader of version 1 would simulate the model wrongly.</summary>
    public int SchemaVersion
    {
        get => field == 1 && (Variance?.XiTerms is not null || Clock?.VolTime == VolTime.Exact) ? 2 : field;
        init => field = value == 0 ? 1 : value;
    } = 1;

    /// <summary>Names this model among all others.</summary>
    public string ModelId { get; init => field = value ?? ""; } = "";

    /// <summary>Rises with each model of the pair.</summary>
    public long Sequence { get; init; }

    /// <summary>The pair.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public CurrencyPair Pair { get; init; }

    /// <summary>The latest quote time used.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public DateTimeOffset AsOf { get; init; }

    /// <summary>The date at time zero.</summary>
    public DateOnly ValuationDate { get; init; }

    /// <summary>The date on which a spot deal settles.</summary>
    public DateOnly SpotDate { get; init; }

    /// <summary>Maps instants and deliveries to model time. Without it, times are Act/365 from today.</summary>
    public ModelClock? Clock { get; init; }

    /// <summary>Domestic units for one foreign unit.</summary>
    public required double Spot { get; init; }

    /// <summary>Whether the model keeps the promised accuracy.</summary>
    public ModelStatus Status { get; init; }

    /// <summary>Each quote dropped, stage skipped or value clamped.</summary>
    public ImmutableArray<ModelWarning> Warnings { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>Whether an earlier model seeded this one.</summary>
    public ModelStart Start { get; init; }

    /// <summary>The domestic short rate.</summary>
    public required RateModel Domestic { get; init; }

    /// <summary>The foreign short rate.</summary>
    public required RateModel Foreign { get; init; }

    /// <summary>The variance parameters to simulate, after any mixing.</summary>
    public required HestonParameters Variance { get; init; }

    /// <summary>The correlations of spot and the rates.</summary>
    public Correlations Correlation { get; init => field = value ?? Correlations.None; } = Correlations.None;

    /// <summary>The leverage function.</summary>
    public required LeverageSurface Leverage { get; init; }

    /// <summary>How the model fits the quotes.</summary>
    public ModelFit Fit { get; init => field = value ?? new(); } = new();

    /// <summary>How the model was made; null in a document that the calibrator did not write.</summary>
    public ModelProvenance? Provenance { get; init; }

    /// <summary>The forward exchange rate at <paramref name="time"/> years.</summary>
    public double Forward(double time) =>
        Spot * Math.Exp(Foreign.Curve.LogDiscount(time) - Domestic.Curve.LogDiscount(time));
}

/// <summary>One currency's short rate: a CIR factor plus whatever shift reproduces the curve.</summary>
/// <param name="Curve">The discount curve, in model time.</param>
/// <param name="Cir">The random part; null for a deterministic rate.</param>
/// <param name="Currency">The currency.</param>
public sealed record RateModel(
    DiscountCurve Curve,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] CirParameters? Cir = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault), JsonPropertyOrder(-1)]
    Currency Currency = default);

/// <summary>Whether a model keeps the promised accuracy.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<ModelStatus>))]
public enum ModelStatus
{
    /// <summary>Simulation finds every quote within the tolerance (5 bp of vol by default).</summary>
    Ok,

    /// <summary>The promise could not be made; the warnings say why.</summary>
    Degraded,
}

/// <summary>Where a calibration started.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<ModelStart>))]
public enum ModelStart
{
    /// <summary>From the quotes alone.</summary>
    Cold,

    /// <summary>From an earlier model.</summary>
    Warm,
}
