using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.ShortRates;

/// <summary>
/// The mean squared relative error of the cap vols. The unknowns are what caps can tell apart: the rate's normal
/// variance now, ξ²g₀, its growth, ξ²κθ, and κ. The fourth, the Feller ratio, only skews the rate and mostly rests on
/// its prior.
/// </summary>
internal sealed class CirProblem : LeastSquaresProblem
{
    /// <summary>The scale when no cap can give one: a normal vol of 50 bp.</summary>
    private const double DefaultVol = 0.005;

    public CirProblem(ImmutableArray<ResolvedCap> all)
    {
        ImmutableArray<ResolvedCap> caps = [.. all.Where(cap => cap.Caplets.Length > 0 && cap.Quote.Vol > 0)];
        Surrogate = new(caps);
        ResidualCount = caps.Length;
        var variances = caps.Select(NormalVariance).DefaultIfEmpty(DefaultVol * DefaultVol).ToArray();
        var first = variances[0];
        var mean = variances.Average();

        // A weight is the relative error of the vols that an e-fold from the prior counts as. A high Feller ratio
        // keeps the rate near normal, as caps are quoted.
        Unknowns =
        [
            Unknown.Log("the starting variance", lower: 1e-4 * first, upper: 25 * first, prior: first, weight: 0.001),
            Unknown.Log(
                "the growth of variance", lower: 0.005 * mean, upper: 25 * mean, prior: 0.1 * mean, weight: 0.002),
            Unknown.Log("kappa", lower: 0.005, upper: 2, prior: 0.05, weight: 0.002),
            Unknown.Log("the Feller ratio", lower: 4, upper: 400, prior: 50, weight: 0.02),
        ];
    }

    public CapSurrogate Surrogate { get; }

    public override IReadOnlyList<Unknown> Unknowns { get; }

    public override int ResidualCount { get; }

    public static CirParameters ToParameters(ReadOnlySpan<double> point)
    {
        var variance = Math.Exp(point[0]);
        var growth = Math.Exp(point[1]);
        var kappa = Math.Exp(point[2]);
        var xiSquared = Math.Sqrt(2 * growth / Math.Exp(point[3]));
        return new(variance / xiSquared, kappa, growth / (xiSquared * kappa), Math.Sqrt(xiSquared));
    }

    public static double[] ToPoint(CirParameters cir)
    {
        var xiSquared = cir.Xi * cir.Xi;
        var drift = cir.Kappa * cir.Theta;
        var feller = 2 * drift / xiSquared;
        return [Math.Log(xiSquared * cir.G0), Math.Log(xiSquared * drift), Math.Log(cir.Kappa), Math.Log(feller)];
    }

    public override void Evaluate(ReadOnlySpan<double> point, Span<double> residuals)
    {
        Surrogate.Ratios(ToParameters(point), residuals);
        foreach (ref var residual in residuals)
            residual = (residual - 1) / Math.Sqrt(ResidualCount);
    }

    private static double NormalVariance(ResolvedCap cap) =>
        Math.Pow(cap.NormalDeviation(cap.Caplets[^1], cap.Quote.Vol), 2) / cap.Caplets[^1].Period.Start;
}
