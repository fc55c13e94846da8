using LsvStream.Engine.Planning;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Simulation;
using MathNet.Numerics.RootFinding;

namespace LsvStream.Engine.Stages;

/// <summary>The least correlation of the two rates at which the leverage can reach the smiles.</summary>
/// <remarks>
/// The leverage has only the variance that the rates leave it, and correlated rates take less. Their Gaussian term is
/// linear in the correlation, so the variance that they overdraw falls continuously with it, as its root does with the
/// quotes.
/// </remarks>
internal static class LeastCorrelation
{
    /// <summary>In years. The rates' term is near linear over it, and no usual span is a multiple of it.</summary>
    private const double LongestStep = 0.44;
    private const double Accuracy = 1e-9;
    private const int MaxIterations = 100;

    /// <summary>Zero where independent rates will do, and the policy's greatest where nothing will.</summary>
    public static double Of(Dynamics independent, ExpiryTarget[] targets)
    {
        var spans = Spans(independent, targets);
        double Excess(double correlation) => Overdraft(spans, targets, correlation) - CalibrationPolicy.RatesOverdraft;
        if (!(Excess(0) > 0))
            return 0;
        return Brent.TryFindRoot(Excess, 0, CalibrationPolicy.MaxCorrelation, Accuracy, MaxIterations, out var root)
            ? root
            : CalibrationPolicy.MaxCorrelation;
    }

    /// <summary>The most, in any expiry's vol, that the rates take beyond their share.</summary>
    private static double Overdraft(Step[][] spans, ExpiryTarget[] targets, double correlation)
    {
        var variance = 0.0;
        var worst = 0.0;
        foreach (var (i, target) in targets.Index())
        {
            foreach (var step in spans[i])
                variance += step.Length * Math.Max(0, step.Taken - correlation * step.Returned - step.Allowed);
            worst = Math.Max(worst, 0.5 * variance / (target.Width * Math.Sqrt(target.Time)));
        }
        return worst;
    }

    private static Step[][] Spans(Dynamics independent, ExpiryTarget[] targets)
    {
        var apart = new GaussianRatesTerm(independent);
        var together = new GaussianRatesTerm(independent with { Correlation = new(DomesticForeign: 1) });
        var span = default(TimeStep);
        var lowestBefore = 0.0;
        return Array.ConvertAll(targets, target =>
        {
            span = new(span.End, target.Time, span.EndWidth, target.Width);

            // The local vol is lowest about the smile's lowest vol.
            var lowest = Math.Pow(target.Vols.Min(), 2) * target.Time;
            var allowed = CalibrationPolicy.RatesShare * Math.Max(0, lowest - lowestBefore) / span.Length;
            lowestBefore = lowest;
            var steps = new Step[(int)Math.Ceiling(span.Length / LongestStep)];
            var length = span.Length / steps.Length;
            for (var n = 0; n < steps.Length; n++)
            {
                var part = span.Part(span.Start + n * length, span.Start + (n + 1) * length);
                var taken = -apart.Advance(part);
                steps[n] = new(length, taken, Returned: taken + together.Advance(part), allowed);
            }
            return steps;
        });
    }

    /// <summary>
    /// Variances a year: what independent rates take, what a correlation of 1 returns, and their share.
    /// </summary>
    private readonly record struct Step(double Length, double Taken, double Returned, double Allowed);
}
