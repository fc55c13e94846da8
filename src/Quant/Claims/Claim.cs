namespace LsvStream.Quant.Claims;

/// <summary>What the backward solver values: a payment on spot at one expiry, unless a barrier ends it first.</summary>
/// <remarks>Times are model times. Claims with equal terms are equal, and are solved once.</remarks>
/// <param name="Settlement">When spot is read, and what a payment for that moment is worth.</param>
/// <param name="Payoff">What is paid if no barrier was touched.</param>
/// <param name="Lower">Ends the claim when spot is at or below it.</param>
/// <param name="Upper">Ends the claim when spot is at or above it.</param>
internal sealed record Claim(Settlement Settlement, TerminalPayoff Payoff, Barrier? Lower = null, Barrier? Upper = null)
{
    public bool HasBarrier => Lower is not null || Upper is not null;

    /// <summary>The same payments, written on spot divided by a factor.</summary>
    public Claim InUnitsOf(double factor)
    {
        Payment Scaled(Payment payment) => payment with { Foreign = payment.Foreign * factor };
        Barrier? Moved(Barrier? barrier) =>
            barrier is null ? null : barrier with { Level = barrier.Level / factor, Rebate = Scaled(barrier.Rebate) };
        return new(
            Settlement with { Forward = Settlement.Forward / factor },
            new(Scaled(Payoff.Payment), Payoff.From / factor, Payoff.To / factor),
            Moved(Lower),
            Moved(Upper));
    }
}

/// <summary>An expiry and its delivery.</summary>
/// <param name="Time">The model time at which spot is read, above zero.</param>
/// <param name="Forward">The mean of that spot: the forward to the expiry's own spot delivery.</param>
/// <param name="Discount">Today's domestic value of one domestic unit paid at delivery.</param>
internal readonly record struct Settlement(double Time, double Forward, double Discount);
