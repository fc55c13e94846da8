using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Products.Payoffs;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Strips;

/// <summary>The remaining fixings of a TARN or an accumulator, as <see cref="StripLedger"/> would enter them.</summary>
/// <param name="terms">The terms.</param>
/// <param name="fixings">The fixings to come.</param>
/// <param name="targetLeft">The gains that would end the trade.</param>
/// <param name="countLeft">The fixings with a gain that would end it, if they are counted.</param>
/// <param name="spotToday">Spot.</param>
internal sealed class StripPayoff(
    StripTerms terms, StripFixing[] fixings, double targetLeft, int? countLeft, double spotToday)
    : Payoff(Observed(terms, fixings))
{
    /// <summary>Each fixing's ratios take 8 kB. A longer strip, which is rare, goes unhedged.</summary>
    private const int MaxHedgedFixings = 800;

    /// <summary>In the order of <see cref="HedgeRows"/>, and then the variance factor.</summary>
    private static readonly ObservableKind[] HedgeReads =
    [
        ObservableKind.Spot, ObservableKind.RandomMove, ObservableKind.MoveVariance, ObservableKind.FactorSurprise,
        ObservableKind.KnownVariance,
    ];

    private readonly Lazy<StripHedge> hedge =
        new(() => new(terms, fixings, terms.CountsOnly ? countLeft!.Value : targetLeft));

    public override int Hedges => IsHedged(terms, fixings) ? StripHedge.Gains : 0;

    /// <summary>A target makes a strip the noisiest of payoffs.</summary>
    public override double PathShare => terms.HasTarget ? 0.5 : base.PathShare;

    public override bool HasJumps => terms.HasJumps;

    /// <summary>Most strips end long before their last fixing.</summary>
    public override double TypicalTime => fixings[Math.Min(fixings.Length - 1, fixings.Length / 4 + 1)].Point.Time;

    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value) =>
        Run(rows, scale, value, hedgeGains: []);

    public override void EvaluateHedged(ReadOnlySpan<Floats[]> rows, Floats[] value, ReadOnlySpan<Floats[]> gains)
    {
        foreach (var row in gains)
            Array.Clear(row);
        Run(rows, scale: 1, value, gains);
    }

    private static bool IsHedged(StripTerms terms, StripFixing[] fixings) =>
        terms.HasTarget && fixings.Length <= MaxHedgedFixings && fixings[^1].Deviation > 0;

    /// <summary>Spot and the discount factor at each fixing, then what a hedge reads today and at each.</summary>
    private static ImmutableArray<Observable> Observed(StripTerms terms, StripFixing[] fixings)
    {
        var times = fixings.Select(fixing => fixing.Point.Time).ToList();
        var forHedge = times.Prepend(0).SelectMany(time => HedgeReads.Select(kind => new Observable(kind, time)));
        return [.. Observable.SpotAndDiscount(times), .. IsHedged(terms, fixings) ? forHedge : []];
    }

    private HedgedPeriod PeriodTo(int fixing, ReadOnlySpan<Floats[]> rows)
    {
        var start = rows[(2 * fixings.Length + HedgeReads.Length * fixing)..];
        var end = start[HedgeReads.Length..];
        return new(
            Start: new(start[0], start[1], start[2], start[3]),
            End: new(end[0], end[1], end[2], end[3]),
            Factor: start[4],
            Forward: fixing == 0 ? spotToday : fixings[fixing - 1].Point.FixingForward,
            fixings[fixing].Period.MeanFactor);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value, ReadOnlySpan<Floats[]> hedgeGains)
    {
        Span<Floats> alive = stackalloc Floats[value.Length];
        Span<Floats> gainsLeft = stackalloc Floats[value.Length];
        Span<Floats> winsLeft = stackalloc Floats[value.Length];
        alive.Fill(Floats.One);
        gainsLeft.Fill(All(targetLeft));
        winsLeft.Fill(All(countLeft ?? 0));
        Array.Clear(value);
        var last = fixings[^1];
        var target = new SoftEdge(SoftEdge.Share * Math.Min(0.5 * targetLeft, last.Deviation * last.Strike));
        var gearing = All(terms.Gearing);
        var paysInFull = All(terms.LastPayment == LastPayment.Full ? 1f : 0f);
        var paysExactly = All(terms.LastPayment == LastPayment.Exact ? 1f : 0f);
        for (var k = 0; k < fixings.Length; k++)
        {
            if (!hedgeGains.IsEmpty)
                hedge.Value.Add(k, PeriodTo(k, rows), alive, terms.CountsOnly ? winsLeft : gainsLeft, hedgeGains);
            var spot = rows[2 * k];
            var discount = rows[2 * k + 1];
            var levels = new StripLevels(terms, fixings[k], scale);
            var weight = All(fixings[k].Weight * fixings[k].Point.DiscountScale);
            for (var i = 0; i < value.Length; i++)
            {
                levels.Deal(spot[i], out var gain, out var loss);
                var fixes = Min(alive[i], levels.Survives(spot[i]));
                var lastPayment = MulAdd(paysInFull, gain, paysExactly * Clamp(gainsLeft[i], Floats.Zero, gain));
                gainsLeft[i] -= gain;
                var goesOn = Min(fixes, target.IsPositive(gainsLeft[i]));
                if (countLeft is not null)
                {
                    winsLeft[i] -= levels.Wins(spot[i]);
                    goesOn = Clamp(winsLeft[i], Floats.Zero, goesOn);
                }
                alive[i] = goesOn;
                var paid = MulAdd(goesOn, MulAdd(loss, gearing, gain), (fixes - goesOn) * lastPayment);
                value[i] = MulAdd(paid * weight, discount[i], value[i]);
            }
        }
    }
}

/// <summary>A fixing of a strip that is still to come.</summary>
/// <param name="Index">Its place among all the strip's fixings.</param>
/// <param name="Point">Where it falls on the model's clock.</param>
/// <param name="Strike">Its strike.</param>
/// <param name="Weight">Its foreign amount, for each unit of the strip.</param>
/// <param name="Deviation">The spread of ln S at it.</param>
/// <param name="Period">The variance since the fixing before.</param>
internal sealed record StripFixing(
    int Index, ClockPoint Point, double Strike, double Weight, double Deviation, VariancePeriod Period);
