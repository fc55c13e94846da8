using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using LsvStream.Quant.Products.Payoffs;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Calls;

/// <summary>A note that its issuer may end after some of its coupons, by Longstaff and Schwartz's method.</summary>
/// <remarks>
/// The rule for calling is learnt on paths of its own, so it cannot foresee those that value it. No rule beats the
/// best one, so what bias is left is in the holder's favour.
/// </remarks>
/// <param name="note">The note, if it is never called.</param>
/// <param name="calls">The rising indices of the coupons after which it may be.</param>
/// <param name="price">What a call pays the holder.</param>
internal sealed class CallablePayoff(CouponPayoff note, int[] calls, double price)
    : Payoff(WithStates(note, calls)), ILearnsFromPaths, IHasSlopes
{
    /// <summary>What the issuer looks at, besides spot.</summary>
    private static readonly ObservableKind[] Factors =
        [ObservableKind.DomesticFactor, ObservableKind.ForeignFactor, ObservableKind.Variance];

    private readonly CallRule[] rules = new CallRule[calls.Length];

    public override bool HasJumps => true;

    public override double TypicalTime => note.TypicalTime;

    /// <summary>Never calling is a rule too.</summary>
    public override Payoff Ceiling => note;

    public void Learn(IReadOnlyList<Floats[][]> blocks)
    {
        var values = blocks.Select(rows => new Floats[rows[0].Length]).ToList();
        var nextCoupon = note.Dates.Length;
        for (var call = calls.Length - 1; call >= 0; call--)
        {
            for (var block = 0; block < blocks.Count; block++)
                AddCoupons(calls[call] + 1, nextCoupon, blocks[block], scale: 1, values[block]);
            nextCoupon = calls[call] + 1;
            rules[call] = CallRule.Fit([.. blocks.Select((rows, block) => Outcome(call, rows, values[block]))]);
            for (var block = 0; block < blocks.Count; block++)
                Decide(call, blocks[block], scale: 1, values[block]);
        }
    }

    /// <summary>From the last date back, so that a call replaces all that would have followed it.</summary>
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        Array.Clear(value);
        var nextCoupon = note.Dates.Length;
        for (var call = calls.Length - 1; call >= 0; call--)
        {
            AddCoupons(calls[call] + 1, nextCoupon, rows, scale, value);
            nextCoupon = calls[call] + 1;
            Decide(call, rows, scale, value);
        }
        AddCoupons(0, nextCoupon, rows, scale, value);
    }

    /// <summary>The calls are held: where the best rule changes its mind, a call changes no value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(ReadOnlySpan<Floats[]> rows, ReadOnlySpan<Floats[]> slopes)
    {
        Span<Floats> alive = stackalloc Floats[rows[0].Length];
        Span<Floats> isCalled = stackalloc Floats[alive.Length];
        alive.Fill(Floats.One);
        var call = 0;
        for (var index = 0; index < slopes.Length; index++)
        {
            var slope = slopes[index];
            note.WriteSlope(index, rows, slope);
            for (var i = 0; i < slope.Length; i++)
                slope[i] *= alive[i];
            if (call == calls.Length || calls[call] != index)
                continue;
            rules[call].Decide(StateAt(call, rows), scale: 1, isCalled);
            for (var i = 0; i < alive.Length; i++)
                alive[i] -= alive[i] * isCalled[i];
            call++;
        }
    }

    private static ImmutableArray<Observable> WithStates(CouponPayoff note, int[] calls) =>
    [
        .. note.Observables,
        .. calls.SelectMany(call => Factors.Select(factor => new Observable(factor, note.Dates[call].Time))),
    ];

    private void AddCoupons(int first, int end, ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        for (var index = first; index < end; index++)
            note.AddPayment(index, rows, scale, value);
    }

    private CallState StateAt(int call, ReadOnlySpan<Floats[]> rows)
    {
        var factors = rows[(note.Observables.Length + Factors.Length * call)..];
        return new(Spot: rows[2 * calls[call]], Domestic: factors[0], Foreign: factors[1], Variance: factors[2]);
    }

    /// <summary>What each path went on to pay beyond the price, in the money of the call date.</summary>
    private CallOutcome Outcome(int call, Floats[][] rows, Floats[] value)
    {
        var discount = rows[2 * calls[call] + 1];
        var toDelivery = All(note.Dates[calls[call]].DiscountScale);
        var saving = new Floats[value.Length];
        for (var i = 0; i < saving.Length; i++)
            saving[i] = value[i] / (discount[i] * toDelivery) - All(price);
        return new(StateAt(call, rows), saving);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decide(int call, ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        var discount = rows[2 * calls[call] + 1];
        var paid = All(price * note.Dates[calls[call]].DiscountScale);
        Span<Floats> isCalled = stackalloc Floats[value.Length];
        rules[call].Decide(StateAt(call, rows), scale, isCalled);
        for (var i = 0; i < value.Length; i++)
            value[i] = MulAdd(paid * discount[i] - value[i], isCalled[i], value[i]);
    }
}
