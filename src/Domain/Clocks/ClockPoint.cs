namespace LsvStream.Domain.Clocks;

/// <summary>An expiry or a fixing as a model sees it.</summary>
/// <remarks>
/// A model's curves are exact at quoted expiries and smooth between them, but deliveries jump over weekends. So the
/// rate that fixes is the simulated spot times <see cref="SpotScale"/>, and a payment is discounted by the path's
/// discount factor times <see cref="DiscountScale"/>. Both are 1 at a quoted expiry.
/// </remarks>
public readonly record struct ClockPoint
{
    /// <summary>The instant of the cut.</summary>
    public DateTimeOffset Instant { get; init; }

    /// <summary>Whether the cut is at or before the clock's own instant.</summary>
    public bool HasPassed { get; init; }

    /// <summary>The model time of the cut. It is 0 once passed, and may be 0 before, if no weight is left.</summary>
    public double Time { get; init; }

    /// <summary>The day of payment.</summary>
    public DateOnly Delivery { get; init; }

    /// <summary>The forward of the rate that fixes at the cut, which is for the expiry's own spot date.</summary>
    public double FixingForward { get; init; }

    /// <summary>The forward for <see cref="Delivery"/>.</summary>
    public double Forward { get; init; }

    /// <summary>The domestic discount factor from the spot date to <see cref="Delivery"/>.</summary>
    public double DomesticDiscount { get; init; }

    /// <summary>The foreign discount factor from the spot date to <see cref="Delivery"/>.</summary>
    public double ForeignDiscount { get; init; }

    /// <summary><see cref="FixingForward"/> over the model's forward at <see cref="Time"/>.</summary>
    public double SpotScale { get; init; }

    /// <summary><see cref="DomesticDiscount"/> over the model's domestic discount at <see cref="Time"/>.</summary>
    public double DiscountScale { get; init; }
}
