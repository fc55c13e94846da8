using LsvStream.Quant.Claims;

namespace LsvStream.Quant.Products.Lifecycle;

/// <summary>One or two barriers as they stand today, and what they leave of the legs that depend on them.</summary>
internal sealed record BarrierRange(double? Lower, double? Upper, RangeState State)
{
    public bool IsTouched => State == RangeState.Touched;

    /// <summary>The legs, paid only if no barrier is touched.</summary>
    public Leg[] IfInside(Leg[] legs) => State switch
    {
        RangeState.Touched => [],
        RangeState.Survived => legs,
        RangeState.SeenAtExpiry => [.. legs.Select(leg => Between(leg, AboveLower, Upper))],
        _ => [.. legs.Select(leg => leg with { Lower = Higher(leg.Lower, Lower), Upper = Lesser(leg.Upper, Upper) })],
    };

    /// <summary>The legs, paid only if a barrier is touched.</summary>
    public Leg[] IfTouched(Leg[] legs) => State switch
    {
        RangeState.Touched => legs,
        RangeState.Survived => [],
        RangeState.SeenAtExpiry =>
        [
            .. legs.Select(leg => Between(leg, from: null, to: AboveLower ?? 0)),
            .. legs.Select(leg => Between(leg, from: Upper ?? double.PositiveInfinity, to: null)),
        ],
        _ => [.. legs, .. IfInside(legs).Select(leg => leg with { Weight = -leg.Weight })],
    };

    /// <summary>A payment at the moment of a touch that is still to come.</summary>
    public Leg[] AtTouch(Payment payment) =>
        State == RangeState.Watched ? IfInside([new(TerminalPayoff.Nothing) { AtTouch = payment }]) : [];

    /// <summary>A fixing on the lower barrier touches it, but a payoff's range includes its lower end.</summary>
    private double? AboveLower => Lower is { } level ? Math.BitIncrement(level) : null;

    private static Leg Between(Leg leg, double? from, double? to) => leg with { Payoff = leg.Payoff.Between(from, to) };

    private static double? Higher(double? first, double? second) => first > second ? first : second ?? first;

    private static double? Lesser(double? first, double? second) => first < second ? first : second ?? first;
}

internal enum RangeState
{
    /// <summary>Its window is open, or is still to open.</summary>
    Watched,

    /// <summary>Only the expiry's fixing, which is still to come, can touch it.</summary>
    SeenAtExpiry,

    Touched,

    /// <summary>It can no longer be touched.</summary>
    Survived,
}
