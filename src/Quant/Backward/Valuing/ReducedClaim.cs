using LsvStream.Quant.Claims;
using Barrier = LsvStream.Quant.Claims.Barrier;

namespace LsvStream.Quant.Backward.Valuing;

/// <summary>A claim as a payment that is certain, plus a multiple of the simplest claim that is left.</summary>
/// <remarks>
/// A call and its put leave the same claim, as do a one-touch and its no-touch. Each pair is then solved once, and its
/// parity is exact.
/// </remarks>
/// <param name="Settlement">When the certain payment is made.</param>
/// <param name="Certain">What is paid whatever happens.</param>
/// <param name="Rest">What needs a solve; null when nothing does.</param>
/// <param name="Multiple">How many of it.</param>
internal sealed record ReducedClaim(Settlement Settlement, Payment Certain, Claim? Rest, double Multiple)
{
    /// <summary>Leaves of a barrier-free claim what is out of the money when spot ends at the pivot.</summary>
    public static ReducedClaim Of(Claim claim, double pivot)
    {
        var (payment, from, to) = claim.Payoff;
        if (!claim.HasBarrier && pivot >= from && pivot < to && (from == 0 || double.IsInfinity(to)))
        {
            var sign = from == 0 ? 1 : -1;
            var otherwise = TerminalPayoff.Digital(payment.Times(-1), from == 0 ? to : from, sign);
            return Normalised(payment, claim with { Payoff = otherwise });
        }
        if (CommonRebate(claim) is { } rebate && claim.Payoff == TerminalPayoff.Always(payment))
        {
            return Normalised(rebate, new(
                claim.Settlement,
                TerminalPayoff.Always(payment.Less(rebate)),
                WithoutRebate(claim.Lower),
                WithoutRebate(claim.Upper)));
        }
        return Normalised(Payment.None, claim);
    }

    /// <summary>The certain payment's domestic value, with spot and the forward multiplied by a factor.</summary>
    public double CertainValue(double spotFactor = 1) =>
        Settlement.Discount * Certain.At(Settlement.Forward * spotFactor);

    /// <summary>The rebate, if every barrier pays the same one at the expiry.</summary>
    private static Payment? CommonRebate(Claim claim)
    {
        Barrier[] barriers = [.. new[] { claim.Lower, claim.Upper }.OfType<Barrier>()];
        return barriers.Length > 0 && barriers.All(one => !one.PaysAtTouch && one.Rebate == barriers[0].Rebate)
            ? barriers[0].Rebate
            : null;
    }

    private static Barrier? WithoutRebate(Barrier? barrier) =>
        barrier is null ? null : barrier with { Rebate = Payment.None };

    private static ReducedClaim Normalised(Payment certain, Claim rest)
    {
        if (rest.Lower?.Rebate is { } lower && lower != Payment.None)
            return new(rest.Settlement, certain, rest, Multiple: 1);
        if (rest.Upper?.Rebate is { } upper && upper != Payment.None)
            return new(rest.Settlement, certain, rest, Multiple: 1);
        var (payment, from, to) = rest.Payoff;
        if (payment == Payment.None || !(from < to))
            return new(rest.Settlement, certain, Rest: null, Multiple: 0);
        var multiple = payment.Foreign != 0 ? payment.Foreign : payment.Domestic;
        return new(rest.Settlement, certain, rest with { Payoff = new(payment.Times(1 / multiple), from, to) },
            multiple);
    }
}
