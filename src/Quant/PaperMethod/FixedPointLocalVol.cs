using LsvStream.Quant.LocalVol;
using MathNet.Numerics;

namespace LsvStream.Quant.PaperMethod;

/// <summary>
/// The paper's appendix E on our Dupire solver: a target surface, then σ ← σ × target vol / model vol at each strike.
/// </summary>
internal static class FixedPointLocalVol
{
    /// <summary>
    /// The paper's stop on an expiry's summed squared vol errors, set to match the Newton fit's 0.005 bp.
    /// </summary>
    private const double Tolerance = 2.5e-13;

    /// <summary>
    /// What the solver makes of each quote under a constant local vol of that quote: the market plus its grid error.
    /// </summary>
    public static double[][] TargetSurface(ExpiryTarget[] targets)
    {
        var system = SystemFor(targets);
        return [.. targets.Select((target, i) => target.Vols.Select((vol, j) =>
        {
            LocalVolSpan? span = null;
            foreach (var passed in targets[..(i + 1)])
                span = Solve(new(system, passed, span), passed, [.. passed.Vols.Select(_ => Math.Log(vol))]);
            return span!.ImpliedVols[j];
        }).ToArray())];
    }

    /// <summary>Each expiry starts from the one before, and the first from its implied vols.</summary>
    public static LocalVolSpan[] Fit(ExpiryTarget[] targets, double[][] surface, int maxIterations)
    {
        var system = SystemFor(targets);
        var spans = new LocalVolSpan[targets.Length];
        foreach (var (i, target) in targets.Index())
        {
            var previous = i > 0 ? spans[i - 1] : null;
            var pricer = new SpanPricer(system, target, previous);
            var start = previous?.Curve.LogVols.Length == target.Vols.Length
                ? previous.Curve.LogVols
                : Array.ConvertAll(target.Vols, Math.Log);
            var span = Solve(pricer, target, start);
            for (var k = 0; k < maxIterations && Distance.SSD(span.ImpliedVols, surface[i]) > Tolerance; k++)
            {
                var updates = surface[i].Zip(span.ImpliedVols, (wanted, found) => Math.Log(wanted / found));
                span = Solve(pricer, target, [.. span.Curve.LogVols.Zip(updates, (logVol, update) => logVol + update)]);
            }
            spans[i] = span;
        }
        return spans;
    }

    private static DupireSystem SystemFor(ExpiryTarget[] targets) => new(targets.Max(target => target.Vols.Length) + 1);

    private static LocalVolSpan Solve(SpanPricer pricer, ExpiryTarget target, double[] logVols)
    {
        var trial = pricer.Price(logVols);
        return new(target, new(target, logVols), trial.Vols, pricer.Grid, trial.Prices, IsRestrained: false);
    }
}
