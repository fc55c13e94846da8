using MathNet.Numerics.LinearAlgebra.Double;

namespace LsvStream.Quant.LocalVol;

/// <summary>Fits the local vol expiry by expiry, by damped Newton steps on the forward Dupire equation.</summary>
internal sealed class LocalVolFit(int maxStrikes)
{
    private const int MaxIterations = 40;
    private const double Bp = 1e4, ToleranceBp = 0.005, BorrowedWeight = 0.02, MaxStep = 1;

    // Beyond a factor of e^1.5 from the smile's forward vol, a node pays this many basis points for each further e-fold.
    private const double FreeRange = 1.5, RestraintBp = 5;
    private readonly DupireSystem system = new(maxStrikes + 1);

    /// <summary>The level that the nodes are measured from: the span's forward vol, shaped like the smile.</summary>
    public static double[] Reference(ExpiryTarget target, ExpiryTarget? previous)
    {
        var variance = target.Width * target.Width - (previous?.Width * previous?.Width ?? 0);
        var mean = target.Vols.Average();
        var forwardVol = Math.Max(0.3 * mean, Math.Sqrt(variance / (target.Time - (previous?.Time ?? 0))));
        return Array.ConvertAll(target.Vols, vol => Math.Log(forwardVol * vol / mean));
    }

    /// <summary>Fits one span, from a <paramref name="seed"/> when there is one.</summary>
    public LocalVolSpan Fit(ExpiryTarget market, LocalVolSpan? previous, LocalVolSeed? seed)
    {
        var target = seed is null ? market : market with { Vols = Sum(market.Vols, seed.Aim) };
        var pricer = new SpanPricer(system, target, previous);
        var reference = Reference(market, previous?.Target);
        var best = pricer.Price(seed is null ? reference : Sum(reference, seed.Offsets));
        double cost = Cost(target, reference, best), damping = 1e-6;
        for (var iteration = 0; iteration < MaxIterations && cost > ToleranceBp * ToleranceBp; iteration++)
        {
            var trial = pricer.Price(Improve(target, reference, best, damping));
            var trialCost = Cost(target, reference, trial);
            if (!(trialCost < cost))
            {
                damping = Math.Max(1, 10 * damping);
                continue;
            }
            var stalled = trialCost > (1 - 1e-4) * cost;
            (best, cost, damping) = (trial, trialCost, damping / 10);
            if (stalled)
                break;
        }
        var restrained = Enumerable.Range(0, reference.Length).Any(k => Restraint(best.LogVols[k] - reference[k]) != 0);
        return new(market, new(market, best.LogVols), best.Vols, pricer.Grid, best.Prices, restrained);
    }

    private static double[] Sum(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x + y)];

    private static double Weight(ExpiryTarget target, int option) => target.IsQuoted(option) ? Bp : Bp * BorrowedWeight;

    private static double Restraint(double offset) => RestraintBp * (offset - Math.Clamp(offset, -FreeRange, FreeRange));

    private static double Cost(ExpiryTarget target, double[] reference, SpanPricer.Trial trial)
    {
        double cost = 0;
        for (var k = 0; k < reference.Length; k++)
        {
            double miss = Weight(target, k) * (trial.Vols[k] - target.Vols[k]), restraint = Restraint(trial.LogVols[k] - reference[k]);
            cost += miss * miss + restraint * restraint;
        }
        return cost;
    }

    /// <summary>One Levenberg–Marquardt step.</summary>
    private static double[] Improve(ExpiryTarget target, double[] reference, SpanPricer.Trial from, double damping)
    {
        var count = reference.Length;
        double[] normal = new double[count * count], gradient = new double[count];
        for (var option = 0; option < count; option++)
        {
            var weight = Weight(target, option) * Weight(target, option);
            var slopes = from.Slopes.AsSpan(option * count, count);
            for (var row = 0; row < count; row++)
            {
                gradient[row] += weight * slopes[row] * (from.Vols[option] - target.Vols[option]);
                for (var column = 0; column < count; column++)
                    normal[row * count + column] += weight * slopes[row] * slopes[column];
            }
            var restraint = Restraint(from.LogVols[option] - reference[option]);
            gradient[option] += RestraintBp * restraint;
            normal[option * count + option] += damping + (restraint == 0 ? 0 : RestraintBp * RestraintBp);
        }
        var step = new DenseMatrix(count, count, normal).LU().Solve(new DenseVector(gradient));
        var shortening = Math.Min(1, MaxStep / step.AbsoluteMaximum());
        return double.IsFinite(shortening * step.Sum()) ? [.. from.LogVols.Select((x, k) => x - shortening * step[k])] : from.LogVols;
    }
}
