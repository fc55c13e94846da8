using MathNet.Numerics.LinearAlgebra.Double;

namespace LsvStream.Quant.LocalVol;

/// <summary>Fits the local vol expiry by expiry, by damped Newton steps on the forward Dupire equation.</summary>
internal sealed class LocalVolFit(int maxStrikes)
{
    /// <summary>A reachable smile takes under ten; the rest are for those close to arbitrage.</summary>
    private const int MaxIterations = 40;

    private const double BpPerUnit = 1e4;

    /// <summary>The root of the summed squared misses at which the fit stops: far below any later stage's.</summary>
    private const double ToleranceBp = 0.005;

    /// <summary>A borrowed wing only shapes the tail, so it gives way to any quoted option.</summary>
    private const double BorrowedWeight = 0.02;

    /// <summary>The most that one step changes a node's ln σ, beyond which the linearisation is worthless.</summary>
    private const double MaxStep = 1;

    /// <summary>A node's ln σ may stray this far from <see cref="Reference"/> for nothing.</summary>
    private const double FreeRange = 1.5;

    /// <summary>What each further unit of ln σ costs, so that near arbitrage the local vol stays usable.</summary>
    private const double RestraintBp = 5;

    /// <summary>The reference forward vol is at least this share of the smile's, even in a flat stretch.</summary>
    private const double LeastForwardVolShare = 0.3;

    /// <summary>
    /// Marquardt's damping starts as nearly Newton, and changes tenfold with each success or failure.
    /// </summary>
    private const double FirstDamping = 1e-6, DampingFactor = 10;

    /// <summary>A step that lowers the cost by less than this share ends the fit.</summary>
    private const double LeastProgress = 1e-4;

    private readonly DupireSystem system = new(maxStrikes + 1);

    /// <summary>The level that the nodes are measured from: the span's forward vol, shaped like the smile.</summary>
    public static double[] Reference(ExpiryTarget target, ExpiryTarget? previous)
    {
        var variance = target.Width * target.Width - (previous?.Width * previous?.Width ?? 0);
        var mean = target.Vols.Average();
        var years = target.Time - (previous?.Time ?? 0);
        var forwardVol = Math.Max(LeastForwardVolShare * mean, Math.Sqrt(variance / years));
        return Array.ConvertAll(target.Vols, vol => Math.Log(forwardVol * vol / mean));
    }

    /// <summary>Fits one span, from a <paramref name="seed"/> when there is one.</summary>
    public LocalVolSpan Fit(ExpiryTarget market, LocalVolSpan? previous, LocalVolSeed? seed)
    {
        var target = seed is null ? market : market with { Vols = Sum(market.Vols, seed.Aim) };
        var pricer = new SpanPricer(system, target, previous);
        var reference = Reference(market, previous?.Target);
        var best = pricer.Price(seed is null ? reference : Sum(reference, seed.Offsets));
        var cost = Cost(target, reference, best);
        var damping = FirstDamping;
        for (var iteration = 0; iteration < MaxIterations && cost > ToleranceBp * ToleranceBp; iteration++)
        {
            var trial = pricer.Price(Improve(target, reference, best, damping));
            var trialCost = Cost(target, reference, trial);
            if (!(trialCost < cost))
            {
                damping = Math.Max(1, DampingFactor * damping);
                continue;
            }
            var stalled = trialCost > (1 - LeastProgress) * cost;
            best = trial;
            cost = trialCost;
            damping /= DampingFactor;
            if (stalled)
                break;
        }
        var restrained = best.LogVols.Where((logVol, k) => Restraint(logVol - reference[k]) != 0).Any();
        return new(market, new(market, best.LogVols), best.Vols, pricer.Grid, best.Prices, restrained);
    }

    private static double[] Sum(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x + y)];

    private static double Weight(ExpiryTarget target, int option) =>
        target.IsQuoted(option) ? BpPerUnit : BpPerUnit * BorrowedWeight;

    private static double Restraint(double offset) =>
        RestraintBp * (offset - Math.Clamp(offset, -FreeRange, FreeRange));

    private static double Cost(ExpiryTarget target, double[] reference, SpanPricer.Trial trial)
    {
        double cost = 0;
        for (var k = 0; k < reference.Length; k++)
        {
            var miss = Weight(target, k) * (trial.Vols[k] - target.Vols[k]);
            var restraint = Restraint(trial.LogVols[k] - reference[k]);
            cost += miss * miss + restraint * restraint;
        }
        return cost + Roughness.Cost(target, trial.LogVols);
    }

    /// <summary>One Levenberg–Marquardt step.</summary>
    private static double[] Improve(ExpiryTarget target, double[] reference, SpanPricer.Trial from, double damping)
    {
        var count = reference.Length;
        var normal = new double[count * count];
        var gradient = new double[count];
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
        Roughness.AddTo(normal, gradient, target, from.LogVols);
        var step = new DenseMatrix(count, count, normal).LU().Solve(new DenseVector(gradient));
        var shortening = Math.Min(1, MaxStep / step.AbsoluteMaximum());
        if (!double.IsFinite(shortening * step.Sum()))
            return from.LogVols;
        return [.. from.LogVols.Select((logVol, k) => logVol - shortening * step[k])];
    }
}
