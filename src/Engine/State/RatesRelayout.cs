using LsvStream.Engine.Planning;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Particles;

namespace LsvStream.Engine.State;

/// <summary>Moves a rates correction onto other expiries or time steps, as after a date roll.</summary>
/// <remarks>Time is stretched so that alike expiries meet, and a step takes the row that its middle falls in.</remarks>
internal sealed class RatesRelayout
{
    private readonly RatesBaseline[] stored;
    private readonly double[] stepEnds;
    private readonly Half[][] terms;
    private readonly Half[][] lifts;

    /// <summary>For each new expiry, the stored one that is like it, if any.</summary>
    private readonly RatesBaseline?[] matches;

    /// <summary>Times that correspond, in rising order.</summary>
    private readonly List<Knot> knots = [new(0, 0)];

    private RatesRelayout(RatesBaseline[] stored, ExpiryTarget[] targets, Resolution resolution)
    {
        this.stored = stored;
        var steps = Layout.Steps(Array.ConvertAll(stored, baseline => baseline.Target), resolution);
        stepEnds = [.. steps.SelectMany(span => span).Select(step => step.End)];
        terms = [.. stored.SelectMany(baseline => baseline.Correction.Term)];
        lifts = [.. stored.SelectMany(baseline => baseline.Correction.VarianceLift)];
        matches = new RatesBaseline?[targets.Length];
        foreach (var (i, target) in targets.Index())
        {
            matches[i] = stored
                .Where(baseline => baseline.Target.Time > knots[^1].Then && Layout.AreAlike(target, baseline.Target))
                .MinBy(baseline => Math.Abs(baseline.Target.Time - target.Time));
            if (matches[i] is { } match)
                knots.Add(new(target.Time, match.Target.Time));
        }
    }

    /// <summary>The state itself where it fits these targets as it is.</summary>
    public static RatesState Onto(RatesState state, ExpiryTarget[] targets, Resolution resolution)
    {
        if (Layout.Fits(state, targets, resolution))
            return state;
        var relayout = new RatesRelayout(state.Baselines, targets, resolution);
        var moved = Layout.Steps(targets, resolution).Select((steps, i) =>
        {
            var rows = Array.ConvertAll(steps, step => relayout.RowAt(step.Middle));
            var baseline = relayout.matches[i] is { } match ? Aged(match, targets[i].Time) : relayout.New(targets[i]);
            var correction = baseline.Correction with
            {
                Term = Array.ConvertAll(rows, row => relayout.terms[row]),
                VarianceLift = Array.ConvertAll(rows, row => relayout.lifts[row]),
            };
            return baseline with { Correction = correction };
        });
        return state with { Baselines = [.. moved] };
    }

    /// <summary>The same vols at the same deltas, at another time to expiry.</summary>
    private static RatesBaseline Aged(RatesBaseline baseline, double time)
    {
        var scale = Math.Sqrt(time / baseline.Target.Time);
        var target = baseline.Target with
        {
            Time = time,
            Width = scale * baseline.Target.Width,
            Moneyness = Array.ConvertAll(baseline.Target.Moneyness, moneyness => scale * moneyness),
        };
        var error = RatesDrift.TimeShare(baseline.Target.Time, time) * baseline.Effect;
        return new(target, baseline.Correction, baseline.CarriedError + error);
    }

    /// <summary>An expiry that the particles never saw takes the worst figures of the next one that they did.</summary>
    private RatesBaseline New(ExpiryTarget target)
    {
        var next = Array.Find(stored, baseline => baseline.Target.Time >= Then(target.Time) - Knot.Rounding);
        var (_, found, carried) = next ?? stored[^1];
        var growth = next is null ? Math.Pow(target.Time / stored[^1].Target.Time, 2) : 1;
        var effect = growth * found.Effect.Max();
        var share = next is null ? 1 : CalibrationPolicy.UnseenExpiryShare;
        double[] Each(double value) => Array.ConvertAll(target.Vols, _ => value);
        RatesCorrection correction =
            found with { Noise = Each(found.Noise.Max()), FloorError = Each(0), Effect = Each(effect) };
        return new(target, correction, carried + share * effect + found.FloorError.Max(Math.Abs));
    }

    private int RowAt(double time)
    {
        var found = Array.BinarySearch(stepEnds, Then(time));
        return Math.Min(found >= 0 ? found : ~found, stepEnds.Length - 1);
    }

    /// <summary>The stored time that corresponds to a new one.</summary>
    private double Then(double now)
    {
        var next = knots.FindIndex(knot => knot.Now >= now);
        if (next < 0)
            return knots[^1].Then + now - knots[^1].Now;
        var left = knots[next - 1];
        return double.Lerp(left.Then, knots[next].Then, (now - left.Now) / (knots[next].Now - left.Now));
    }

    private readonly record struct Knot(double Now, double Then)
    {
        /// <summary>Times that differ by less, in years, are the same.</summary>
        public const double Rounding = 1e-9;
    }
}
