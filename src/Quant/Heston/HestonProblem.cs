using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Quant.Heston;

/// <summary>The weighted mean squared relative error of the FX vols, in ln v₀, κ, θ and Feller ratio, and ρ.</summary>
/// <remarks>
/// Smiles hardly tell a fast, wild variance from a slow, calm one. Priors settle that, so that the optimum is single
/// and moves smoothly with the quotes. A weight is the relative error of the vols that a unit from a prior counts as.
/// </remarks>
internal sealed class HestonProblem : LeastSquaresProblem
{
    /// <summary>Beyond this, spot's law has an edge that only a huge leverage can cross.</summary>
    private const double LargestRho = 0.6;

    /// <summary>Keeps the correlation matrix clear of singular.</summary>
    private const double RhoMargin = 0.98;

    /// <summary>Below this, so much of the variance's mass is at zero that the grids cannot follow it.</summary>
    private const double LeastFellerRatio = 0.3;

    /// <summary>Heston cannot bend a shorter smile as markets do, so it counts in proportion to its years.</summary>
    private const double FullWeightTime = 0.25;

    /// <summary>v₀ and θ stay within this factor of the quoted variances.</summary>
    private const double LevelRange = 4;

    private const double LevelWeight = 0.003;
    private const double KappaWeight = 0.011;
    private const double ShapeWeight = 0.002;

    /// <summary>Without wings, the shape of the smile must not be bent to suit the term structure.</summary>
    private const double WinglessShapeWeight = 0.05;

    /// <summary>The range of ρ is about this many times narrower than that of the logarithms.</summary>
    private const double RhoScale = 4;

    private readonly HestonSmile[] smiles;

    /// <summary>Where each smile's options start among the residuals.</summary>
    private readonly int[] firsts;
    private readonly double[] quotes;
    private readonly double[] weights;

    public HestonProblem(ImmutableArray<Smile> market, ShortRate domestic, ShortRate foreign, double maxRho)
    {
        var quoted = market.Where(smile => smile.Points.Length > 0).ToArray();
        smiles = Array.ConvertAll(
            quoted, smile => new HestonSmile(smile.Time, smile.Points, domestic, foreign, FourierRule.Fast));
        firsts = [.. quoted.Select((_, s) => quoted.Take(s).Sum(smile => smile.Points.Length))];
        quotes = [.. quoted.SelectMany(smile => smile.Points, (_, point) => point.Vol)];
        double[] shares =
            [.. quoted.SelectMany(smile => smile.Points, (smile, _) => Math.Min(smile.Time, FullWeightTime))];
        var total = shares.Sum();
        weights = [.. shares.Zip(quotes, (share, vol) => Math.Sqrt(share / total) / vol)];
        ResidualCount = quotes.Length;
        Unknowns = UnknownsOf(quoted, maxRho);
    }

    public override IReadOnlyList<Unknown> Unknowns { get; }

    public override int ResidualCount { get; }

    public static HestonParameters ToParameters(ReadOnlySpan<double> point)
    {
        var kappa = Math.Exp(point[1]);
        var theta = Math.Exp(point[2]);
        return new(Math.Exp(point[0]), kappa, theta, Math.Sqrt(2 * kappa * theta / Math.Exp(point[3])), point[4]);
    }

    public static double[] ToPoint(HestonParameters heston) =>
    [
        Math.Log(heston.V0), Math.Log(heston.Kappa), Math.Log(heston.Theta),
        Math.Log(2 * heston.Kappa * heston.Theta / (heston.Xi * heston.Xi)), heston.Rho,
    ];

    public override void Evaluate(ReadOnlySpan<double> point, Span<double> residuals) =>
        Linearise(point, residuals, []);

    public override void Linearise(ReadOnlySpan<double> point, Span<double> residuals, Span<double> jacobian)
    {
        var heston = ToParameters(point);
        foreach (var (smile, first) in smiles.Zip(firsts))
            smile.Vols(heston, residuals[first..], jacobian.IsEmpty ? [] : jacobian[first..], ResidualCount);
        for (var i = 0; i < ResidualCount; i++)
        {
            residuals[i] = (residuals[i] - quotes[i]) * weights[i];
            for (var entry = i; entry < jacobian.Length; entry += ResidualCount)
                jacobian[entry] *= weights[i];
        }
    }

    private static Unknown[] UnknownsOf(Smile[] smiles, double maxRho)
    {
        var variances = Array.ConvertAll(smiles, smile => Math.Pow(HestonSmile.CentralVol(smile.Points), 2));
        var first = variances[0];
        var rho = RhoMargin * Math.Min(LargestRho, maxRho);
        var shapeWeight = smiles.Any(smile => smile.Points.Length >= 3) ? ShapeWeight : WinglessShapeWeight;
        return
        [
            Unknown.Log("v0", first / LevelRange, first * LevelRange, prior: first, LevelWeight),
            Unknown.Log("kappa", lower: 0.5, upper: 8, prior: 1.5, KappaWeight),
            Unknown.Log(
                "theta", variances.Min() / LevelRange, variances.Max() * LevelRange, prior: variances[^1], LevelWeight),
            Unknown.Log("the Feller ratio", LeastFellerRatio, upper: 100, prior: 1, shapeWeight),
            new("rho", -rho, rho, Prior: 0, RhoScale * shapeWeight),
        ];
    }
}
