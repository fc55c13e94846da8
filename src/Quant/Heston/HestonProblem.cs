using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Heston;

/// <summary>The weighted mean squared relative error of the FX vols, in ln v₀, ln κ, ln θ, ln(Feller ratio) and ρ.</summary>
internal sealed class HestonProblem : LeastSquaresProblem
{
    /// <summary>Beyond this, spot's law has an edge that only a huge leverage can cross.</summary>
    private const double LargestRho = 0.6;

    /// <summary>Heston cannot bend a shorter smile as markets do, so such expiries count in proportion to their length.</summary>
    private const double FullWeightTime = 0.25;

    private readonly (HestonSmile Smile, int First)[] smiles;
    private readonly double[] quotes, weights;

    public HestonProblem(ImmutableArray<Smile> market, CirParameters? domestic, CirParameters? foreign, double maxRho)
    {
        var quoted = market.Where(smile => smile.Points.Length > 0).ToArray();
        (smiles, ResidualCount) = (new (HestonSmile, int)[quoted.Length], quoted.Sum(smile => smile.Points.Length));
        (quotes, weights) = (new double[ResidualCount], new double[ResidualCount]);
        var total = quoted.Sum(smile => smile.Points.Length * Math.Min(smile.Time, FullWeightTime));
        var next = 0;
        foreach (var (s, smile) in quoted.Index())
        {
            smiles[s] = (new(smile.Time, smile.Points, domestic, foreign, FourierRule.Fast), next);
            foreach (var point in smile.Points)
                (quotes[next], weights[next++]) = (point.Vol, Math.Sqrt(Math.Min(smile.Time, FullWeightTime) / total) / point.Vol);
        }
        Unknowns = UnknownsOf(quoted, maxRho);
    }

    public override IReadOnlyList<Unknown> Unknowns { get; }

    public override int ResidualCount { get; }

    public static HestonParameters ToParameters(ReadOnlySpan<double> point)
    {
        var (kappa, theta) = (Math.Exp(point[1]), Math.Exp(point[2]));
        return new(Math.Exp(point[0]), kappa, theta, Math.Sqrt(2 * kappa * theta / Math.Exp(point[3])), point[4]);
    }

    public static double[] ToPoint(HestonParameters heston) =>
    [
        Math.Log(heston.V0), Math.Log(heston.Kappa), Math.Log(heston.Theta),
        Math.Log(2 * heston.Kappa * heston.Theta / (heston.Xi * heston.Xi)), heston.Rho,
    ];

    /// <summary>The plain root mean square of model less market vol, in basis points.</summary>
    public double RmsBp(HestonParameters heston)
    {
        var vols = new double[ResidualCount];
        foreach (var (smile, first) in smiles)
            smile.Vols(heston, vols.AsSpan(first));
        return 1e4 * Math.Sqrt(MathNet.Numerics.Distance.MSE(vols, quotes));
    }

    public override void Evaluate(ReadOnlySpan<double> point, Span<double> residuals) => Linearise(point, residuals, []);

    public override void Linearise(ReadOnlySpan<double> point, Span<double> residuals, Span<double> jacobian)
    {
        var heston = ToParameters(point);
        foreach (var (smile, first) in smiles)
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
        var rho = 0.98 * Math.Min(LargestRho, maxRho);

        // Without wings, the shape of the smile must not be bent to suit the term structure.
        var shapeWeight = smiles.Any(smile => smile.Points.Length >= 3) ? 0.002 : 0.05;
        return
        [
            Unknown.Log("v0", variances[0] / 4, variances[0] * 4, variances[0], 0.003),
            Unknown.Log("kappa", 0.5, 4, 1.5, 0.004),
            Unknown.Log("theta", variances.Min() / 4, variances.Max() * 4, variances[^1], 0.003),
            Unknown.Log("the Feller ratio", 0.3, 100, 1, shapeWeight),
            new("rho", -rho, rho, 0, 4 * shapeWeight),
        ];
    }
}
