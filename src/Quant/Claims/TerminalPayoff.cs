namespace LsvStream.Quant.Claims;

/// <summary>
/// A payment made if spot at expiry is at least <paramref name="From"/> and below <paramref name="To"/>.
/// </summary>
/// <param name="Payment">What is paid.</param>
/// <param name="From">Zero for no limit.</param>
/// <param name="To">Infinity for no limit.</param>
internal readonly record struct TerminalPayoff(Payment Payment, double From, double To)
{
    public static TerminalPayoff Nothing => Always(Payment.None);

    public static TerminalPayoff Always(Payment payment) => new(payment, 0, double.PositiveInfinity);

    /// <summary>max(sign × (S − strike), 0), where the sign is 1 for a call and −1 for a put.</summary>
    public static TerminalPayoff Vanilla(double strike, int sign) => Digital(new(-sign * strike, sign), strike, sign);

    /// <summary>The payment if S ≥ strike (sign 1), or if S is below it (sign −1).</summary>
    public static TerminalPayoff Digital(Payment payment, double strike, int sign) =>
        sign > 0 ? new(payment, strike, double.PositiveInfinity) : new(payment, 0, strike);

    /// <summary>The same, but only between two levels: barriers that are seen at expiry alone.</summary>
    public TerminalPayoff Between(double? lower, double? upper) =>
        new(Payment, Math.Max(From, lower ?? 0), Math.Min(To, upper ?? double.PositiveInfinity));

    /// <summary>What is paid, in domestic currency, when spot ends at a level.</summary>
    public double At(double spot) => spot >= From && spot < To ? Payment.At(spot) : 0;
}
