using System.Runtime.CompilerServices;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Products.Payoffs;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Strips;

/// <summary>The remaining fixings of a TARN or an accumulator, as <see cref="StripLedger"/> would enter them.</summary>
/// <param name="terms">The terms.</param>
/// <param name="fixings">The fixings to come.</param>
/// <param name="targetLeft">The gains that would end the trade.</param>
/// <param name="countLeft">The fixings with a gain that would end it, if they are counted.</param>
internal sealed class StripPayoff(StripTerms terms, StripFixing[] fixings, double targetLeft, int? countLeft)
    : Payoff(Observable.SpotAndDiscount(fixings.Select(fixing => fixing.Point.Time)))
{
    public override bool HasJumps => terms.HasJumps;

    /// <summary>Most strips end long before their last fixing.</summary>
    public override double TypicalTime => fixings[Math.Min(fixings.Length - 1, fixings.Length / 4 + 1)].Point.Time;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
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
/// <param name="Point">Where it falls on the model's clock.</param>
/// <param name="Strike">Its strike.</param>
/// <param name="Weight">Its foreign amount, for each unit of the strip.</param>
/// <param name="Deviation">The spread of ln S at it.</param>
internal sealed record StripFixing(ClockPoint Point, double Strike, double Weight, double Deviation);
