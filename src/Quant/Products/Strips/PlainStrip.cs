using System.Runtime.CompilerServices;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Backward.Stepping;
using LsvStream.Quant.Products.Payoffs;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Strips;

/// <summary>A strip with no hedge, and with the slopes of each path.</summary>
internal sealed class PlainStrip(StripRest strip) : Payoff(Observable.SpotAndDiscount(strip.Times)), IHasSlopes
{
    /// <summary>A fixing's terms are straight lines in spot, whose slopes are read over this share of a ramp.</summary>
    private const double NudgeShare = 0.005;

    /// <summary>As a share of spot. Single precision would leave a smaller one's slope more than 1% out.</summary>
    private const double LeastNudge = 1e-5;

    public override bool HasJumps => strip.Terms.HasJumps;

    public override double TypicalTime => strip.TypicalTime;

    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value) =>
        strip.Evaluate(rows, scale, value);

    /// <summary>Goes forward keeping the state before each fixing, and then back with the slopes in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(ReadOnlySpan<Floats[]> rows, ReadOnlySpan<Floats[]> slopes)
    {
        var width = rows[0].Length;
        using var before = new PooledTable(slopes.Length, StripState.Rows * width);
        Span<Floats> value = stackalloc Floats[width];
        strip.Start(before[0]);
        for (var k = 1; k < slopes.Length; k++)
        {
            before[k - 1].CopyTo(before[k]);
            strip.Enter(k - 1, rows, scale: 1, new(before[k]), value);
        }
        var onState = new StripState(stackalloc Floats[StripState.Rows * width]);
        for (var k = slopes.Length - 1; k >= 0; k--)
            Reverse(k, rows, new(before[k]), onState, slopes[k]);
    }

    /// <summary>
    /// <see cref="StripRest.Enter"/> backwards. Each name that starts with "on" is the slope of the path's value in it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reverse(int index, ReadOnlySpan<Floats[]> rows, StripState before, StripState on, Floats[] slope)
    {
        var fixing = strip.Fixings[index];
        var spot = rows[2 * index];
        var discount = rows[2 * index + 1];
        var levels = new StripLevels(strip.Terms, fixing, scale: 1, strip.EdgeShare);
        var target = strip.TargetEdge;
        var counts = strip.CountLeft is not null;
        var gearing = All(strip.Terms.Gearing);
        var paysInFull = strip.Pays(LastPayment.Full);
        var paysExactly = strip.Pays(LastPayment.Exact);
        var weight = All(fixing.Weight * fixing.Point.DiscountScale);
        var nudge = All(1 + Math.Max(LeastNudge, NudgeShare * strip.EdgeShare * fixing.Deviation));
        var perNudge = Floats.One / (nudge - Floats.One);
        for (var i = 0; i < slope.Length; i++)
        {
            var alive = before.Alive[i];
            var left = before.GainsLeft[i];
            levels.Deal(spot[i], out var gain, out var loss);
            var survives = levels.Survives(spot[i]);
            var fixes = Min(alive, survives);
            var lastPayment = MulAdd(paysInFull, gain, paysExactly * Clamp(left, Floats.Zero, gain));
            var goesOn = Min(fixes, target.IsPositive(left - gain));

            var nudged = spot[i] * nudge;
            var onPaid = weight * discount[i];
            var onGoesOn = MulAdd(onPaid, MulAdd(loss, gearing, gain) - lastPayment, on.Alive[i]);
            var change = Floats.Zero;
            if (counts)
            {
                var wins = levels.Wins(spot[i]);
                var winsLeft = before.WinsLeft[i] - wins;
                var ifCountBinds = IfLess(winsLeft, goesOn, onGoesOn);
                on.WinsLeft[i] += IfLess(Floats.Zero, winsLeft, ifCountBinds);
                change = on.WinsLeft[i] * (wins - levels.Wins(nudged));
                onGoesOn -= ifCountBinds;
                goesOn = Clamp(winsLeft, Floats.Zero, goesOn);
            }
            var onTarget = IfLess(target.IsPositive(left - gain), fixes, onGoesOn);
            var onLeftAfter = MulAdd(onTarget, target.Slope(left - gain), on.GainsLeft[i]);
            var onLastPayment = onPaid * (fixes - goesOn);
            var onExact = onLastPayment * paysExactly;
            var ifLeftBinds = IfLess(left, gain, onExact);
            var onGain = MulAdd(onPaid, goesOn, onLastPayment * paysInFull) + (onExact - ifLeftBinds) - onLeftAfter;
            var onFixes = MulAdd(onPaid, lastPayment, onGoesOn - onTarget);
            var onSurvives = IfLess(survives, alive, onFixes);
            on.Alive[i] = onFixes - onSurvives;
            on.GainsLeft[i] = onLeftAfter + IfLess(Floats.Zero, left, ifLeftBinds);

            levels.Deal(nudged, out var nudgedGain, out var nudgedLoss);
            change = MulAdd(onGain, nudgedGain - gain, change);
            change = MulAdd(onPaid * goesOn * gearing, nudgedLoss - loss, change);
            slope[i] = MulAdd(onSurvives, levels.Survives(nudged) - survives, change) * perNudge;
        }
    }
}
