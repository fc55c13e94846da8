using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Products.Strips;

/// <summary>A strip as it is marked: with narrow ramps and, if it has a target, a hedge.</summary>
internal sealed class StripPayoff(StripRest strip, double spotToday) : Payoff(Observed(strip))
{
    /// <summary>Each fixing's ratios take 8 kB. A longer strip, which is rare, goes unhedged.</summary>
    private const int MaxHedgedFixings = 800;

    /// <summary>In the order of <see cref="HedgeRows"/>, and then the variance factor.</summary>
    private static readonly ObservableKind[] HedgeReads =
    [
        ObservableKind.Spot, ObservableKind.RandomMove, ObservableKind.MoveVariance, ObservableKind.FactorSurprise,
        ObservableKind.KnownVariance,
    ];

    private readonly Lazy<StripHedge> hedge = new(() => new(strip.Terms, strip.Fixings, strip.Left));

    public StripRest Strip => strip;

    public override int Hedges => IsHedged(strip) ? StripHedge.Gains : 0;

    /// <summary>A target makes a strip the noisiest of payoffs.</summary>
    public override double PathShare => strip.Terms.HasTarget ? 1 : base.PathShare;

    public override bool HasJumps => strip.Terms.HasJumps;

    public override double TypicalTime => strip.TypicalTime;

    public override Payoff Unhedged => new PlainStrip(strip) { Horizon = Horizon };

    public override Payoff Softened =>
        field ??= new PlainStrip(strip with { EdgeShare = SoftEdge.WideShare }) { Horizon = Horizon };

    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value) =>
        strip.Evaluate(rows, scale, value);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void EvaluateHedged(ReadOnlySpan<Floats[]> rows, Floats[] value, ReadOnlySpan<Floats[]> gains)
    {
        foreach (var row in gains)
            Array.Clear(row);
        Array.Clear(value);
        var state = strip.Start(stackalloc Floats[StripState.Rows * value.Length]);
        var left = strip.Terms.CountsOnly ? state.WinsLeft : state.GainsLeft;
        for (var k = 0; k < strip.Fixings.Length; k++)
        {
            hedge.Value.Add(k, PeriodTo(k, rows), state.Alive, left, gains);
            strip.Enter(k, rows, scale: 1, state, value);
        }
    }

    private static bool IsHedged(StripRest strip) =>
        strip.Terms.HasTarget && strip.Fixings.Length <= MaxHedgedFixings && strip.Fixings[^1].Deviation > 0;

    /// <summary>Spot and the discount factor at each fixing, then what a hedge reads today and at each.</summary>
    private static ImmutableArray<Observable> Observed(StripRest strip)
    {
        var forHedge = strip.Times.Prepend(0).SelectMany(time => HedgeReads.Select(kind => new Observable(kind, time)));
        return [.. Observable.SpotAndDiscount(strip.Times), .. IsHedged(strip) ? forHedge : []];
    }

    private HedgedPeriod PeriodTo(int fixing, ReadOnlySpan<Floats[]> rows)
    {
        var fixings = strip.Fixings;
        var start = rows[(2 * fixings.Length + HedgeReads.Length * fixing)..];
        var end = start[HedgeReads.Length..];
        return new(
            Start: new(start[0], start[1], start[2], start[3]),
            End: new(end[0], end[1], end[2], end[3]),
            Factor: start[4],
            Forward: fixing == 0 ? spotToday : fixings[fixing - 1].Point.FixingForward,
            fixings[fixing].Period.MeanFactor);
    }
}
