using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.ShortRates;

/// <summary>
/// The mean squared relative error of the cap vols. The unknowns are what caps can tell apart: the rate's normal variance now,
/// ξ²g₀, its growth, ξ²κθ, and κ. The fourth, the Feller ratio, only skews the rate and mostly rests on its prior.
/// </summary>
internal sealed class CirProblem : LeastSquaresProblem
{
    /// <summary>The scale when no cap can give one: a normal vol of 50 bp.</summary>
    private const double DefaultVol = 0.005;

    public CirProblem(ImmutableArray<ResolvedCap> all)
    {
        ImmutableArray<ResolvedCap> caps = [.. all.Where(cap => cap.Caplets.Length > 0 && cap.Quote.Vol > 0)];
        (Surrogate, ResidualCount) = (new(caps), caps.Length);
        var variances = caps
            .Select(cap => Math.Pow(cap.NormalDeviation(cap.Caplets[^1], cap.Quote.Vol), 2) / cap.Caplets[^1].Period.Start)
            .DefaultIfEmpty(DefaultVol * DefaultVol).ToArray();
        var (first, mean) = (variances[0], variances.Average());
        Unknowns =
        [
            Unknown.Log("the starting variance", 1e-4 * first, 25 * first, first, 0.001),
            Unknown.Log("the growth of variance", 0.005 * mean, 25 * mean, 0.1 * mean, 0.002),
            Unknown.Log("kappa", 0.005, 2, 0.05, 0.002),
            Unknown.Log("the Feller ratio", 4, 400, 50, 0.02),
        ];
    }

    public CapSurrogate Surrogate { get; }

    public override IReadOnlyList<Unknown> Unknowns { get; }

    public override int ResidualCount { get; }

    public static CirParameters ToParameters(ReadOnlySpan<double> point)
    {
        var (variance, growth, kappa) = (Math.Exp(point[0]), Math.Exp(point[1]), Math.Exp(point[2]));
        var xiSquared = Math.Sqrt(2 * growth / Math.Exp(point[3]));
        return new(variance / xiSquared, kappa, growth / (xiSquared * kappa), Math.Sqrt(xiSquared));
    }

    public static double[] ToPoint(CirParameters cir)
    {
        var (xiSquared, drift) = (cir.Xi * cir.Xi, cir.Kappa * cir.Theta);
        return [Math.Log(xiSquared * cir.G0), Math.Log(xiSquared * drift), Math.Log(cir.Kappa), Math.Log(2 * drift / xiSquared)];
    }

    public override void Evaluate(ReadOnlySpan<double> point, Span<double> residuals)
    {
        Surrogate.Ratios(ToParameters(point), residuals);
        foreach (ref var residual in residuals)
            residual = (residual - 1) / Math.Sqrt(ResidualCount);
    }
}
