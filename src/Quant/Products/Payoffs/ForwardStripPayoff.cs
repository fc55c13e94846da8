using System.Runtime.CompilerServices;
using LsvStream.Domain.Trades;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Payoffs;

/// <summary>The remaining fixings of a TARN or an accumulator.</summary>
/// <param name="terms">The terms.</param>
/// <param name="days">The fixings to come.</param>
/// <param name="deviations">The spread of ln S at each.</param>
/// <param name="targetLeft">The gains that would end the trade.</param>
internal sealed class ForwardStripPayoff(StripTerms terms, int[] days, double[] deviations, double targetLeft)
    : Payoff(Observable.SpotAndDiscount(days))
{
    public override bool HasJumps => terms.CanEndEarly;

    /// <summary>Most strips end long before their last fixing.</summary>
    public override int TypicalDay => days[Math.Min(days.Length - 1, days.Length / 4 + 1)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        Span<Floats> alive = stackalloc Floats[value.Length], left = stackalloc Floats[value.Length];
        alive.Fill(Floats.One);
        left.Fill(All(targetLeft));
        Array.Clear(value);
        var target = new SoftEdge(SoftEdge.Share * Math.Min(0.5 * targetLeft, deviations[^1] * terms.Strike));
        Floats perSpot = All(terms.Sign * scale), offset = All(-terms.Sign * terms.Strike), gearing = All(terms.Gearing);
        Floats roomPerSpot = All(-terms.KnockOutSign * scale), room = All(terms.KnockOutSign * terms.KnockOut);
        Floats full = All(terms.LastPayment == LastPayment.Full ? 1f : 0f), exact = All(terms.LastPayment == LastPayment.Exact ? 1f : 0f);
        for (var fixing = 0; fixing < days.Length; fixing++)
        {
            Floats[] spot = rows[2 * fixing], discount = rows[2 * fixing + 1];
            var knockOut = new SoftEdge(SoftEdge.Share * deviations[fixing] * terms.Strike);
            for (var i = 0; i < value.Length; i++)
            {
                var forward = MulAdd(spot[i], perSpot, offset);
                var gain = Max(forward, Floats.Zero);
                var fixes = Min(alive[i], knockOut.IsPositive(MulAdd(spot[i], roomPerSpot, room)));
                var last = MulAdd(full, gain, exact * Clamp(left[i], Floats.Zero, gain));
                left[i] -= gain;
                alive[i] = Min(fixes, target.IsPositive(left[i]));
                var paid = MulAdd(alive[i], MulAdd(forward - gain, gearing, gain), (fixes - alive[i]) * last);
                value[i] = MulAdd(paid, discount[i], value[i]);
            }
        }
    }
}

/// <summary>A strip's terms, with an absent target or knock-out put out of reach.</summary>
/// <param name="Sign">+1 when the holder buys.</param>
/// <param name="Strike">The strike.</param>
/// <param name="Gearing">Multiplies a loss.</param>
/// <param name="KnockOut">The level that ends the trade.</param>
/// <param name="Target">The gains that end the trade.</param>
/// <param name="LastPayment">What reaching the target pays.</param>
internal sealed record StripTerms(int Sign, double Strike, double Gearing, double KnockOut, double Target, LastPayment LastPayment)
{
    private const double OutOfReach = 1e15;

    /// <summary>+1 when the knock-out lies above the strike.</summary>
    public int KnockOutSign => Math.Sign(KnockOut - Strike);

    public bool CanEndEarly => Math.Min(KnockOut, Target) < OutOfReach;

    public static StripTerms Of(ForwardStripTrade trade) => new(
        trade.Side == TradeSide.Buy ? 1 : -1, trade.Strike, trade.Gearing ?? 1, trade.KnockOut ?? OutOfReach,
        (trade as TarnTrade)?.Target ?? OutOfReach, (trade as TarnTrade)?.LastPayment ?? LastPayment.None);
}
