using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Clocks;

/// <summary>What a model publishes so that any instant has a model time, and any delivery a forward.</summary>
/// <remarks><see cref="TradingClock"/> reads it.</remarks>
public sealed record ModelClock
{
    /// <summary>The cut of the quotes, and of each trade that names none.</summary>
    public Cut Cut { get; init; }

    /// <summary>What a quoted vol was multiplied by.</summary>
    public VolTime VolTime { get; init; }

    /// <summary>The model's instant at time 0, then each quoted cut. Between two, time runs by the weights.</summary>
    public required ImmutableArray<ClockKnot> Knots { get; init; }

    /// <summary>The weight of a Saturday or Sunday. A weekday's is 1.</summary>
    public required double WeekendWeight { get; init; }

    /// <summary>The holidays and events whose weight is not that of their day of the week, in order.</summary>
    public ImmutableArray<WeightedDay> Days { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>The delivery date of each expiry date.</summary>
    public required DeliveryTable Deliveries { get; init; }

    /// <summary>Domestic discount factors from the spot date, by Act/365 years from it to a delivery.</summary>
    public required DiscountCurve Domestic { get; init; }

    /// <summary>Foreign discount factors from the spot date, by Act/365 years from it to a delivery.</summary>
    public required DiscountCurve Foreign { get; init; }
}

/// <summary>An instant and its model time.</summary>
/// <param name="At">The instant.</param>
/// <param name="Time">Its model time, in years.</param>
public readonly record struct ClockKnot(
    [property: JsonConverter(typeof(UtcTimeConverter))] DateTimeOffset At, double Time);

/// <summary>An FX day, which ends at 17:00 in New York on its date, and its weight.</summary>
/// <param name="Date">The date.</param>
/// <param name="Weight">Its variance, as a multiple of an ordinary weekday's.</param>
public readonly record struct WeightedDay(DateOnly Date, double Weight);

/// <summary>The time that a quoted vol is multiplied by.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<VolTime>))]
public enum VolTime
{
    /// <summary>Whole days from the valuation date to the expiry, over 365.</summary>
    Days,

    /// <summary>The time from the latest quote to the cut, in years of 365 days.</summary>
    Exact,
}
