using LsvStream.Domain.Clocks;
using LsvStream.Quant.Claims;

namespace LsvStream.Quant.Products.Lifecycle;

/// <summary>One part of a trade with a single expiry: a payoff, unless spot first leaves a range.</summary>
/// <param name="Payoff">What is paid, in amounts for the trade's delivery date.</param>
/// <param name="Weight">How many are held.</param>
internal sealed record Leg(TerminalPayoff Payoff, double Weight = 1)
{
    public double? Lower { get; init; }

    public double? Upper { get; init; }

    /// <summary>What leaving the range pays at once.</summary>
    public Payment AtTouch { get; init; }

    public bool HasBarrier => Lower is not null || Upper is not null;

    public bool IsWorthless => AtTouch == Payment.None && (Payoff.Payment == Payment.None || Payoff.From >= Payoff.To);

    /// <summary>Whether it pays the same amounts of currency whatever spot does.</summary>
    public bool IsCertain => !HasBarrier && Payoff == TerminalPayoff.Always(Payoff.Payment);
}

/// <summary>The legs that products are made of.</summary>
internal static class Legs
{
    /// <summary>The rate for a trade's own delivery over the rate that fixes: 1 unless it delivers off spot.</summary>
    public static double Carry(ClockPoint end) => end.Forward / end.FixingForward;

    public static Leg[] Cash(Payment payment) => [new(TerminalPayoff.Always(payment))];

    /// <summary>The holder exercises when the forward for the delivery date is beyond the strike.</summary>
    public static Leg[] Vanilla(double strike, int sign, double carry) =>
        [new(TerminalPayoff.Digital(new(Domestic: -sign * strike, Foreign: sign), strike / carry, sign))];

    public static Leg[] Digital(Payment payment, double strike, int sign) =>
        [new(TerminalPayoff.Digital(payment, strike, sign))];
}
