using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace LsvStream.Quant.Backward.Rates;

/// <summary>The few values that the rates' standardised difference u takes: the Gauss nodes of its law.</summary>
/// <remarks>
/// The law is the one of Meixner's class with the given skewness and kurtosis, which is exact for a normal and for one
/// CIR factor that starts from zero. Its n-th orthonormal polynomial decays as the n-th power of u's persistence.
/// </remarks>
internal sealed class RateNodes
{
    /// <summary>Beyond this excess kurtosis the rates move in rare spikes, which need a node of their own.</summary>
    private const double SpikyKurtosis = 2;

    /// <summary>The most excess kurtosis that the rates may give ln S. Beyond it paths are more accurate.</summary>
    private const double MostKurtosisOfSpot = 0.1;

    // What the nodes miss, as a share of a claim's size: for each unit of the rates' share of the variance, of the
    // kurtosis that they give ln S, and of a share that is left out. These bound what exact and simulated prices show.
    private const double ErrorAShare = 1e-3, ErrorAKurtosis = 0.01, ErrorLeftOut = 0.25;

    /// <summary>Rates with a smaller share of the variance move a 10% vol by under 0.1 basis points.</summary>
    private const double NegligibleShare = 2e-4;

    /// <summary>For a rough solve: rates with a smaller share move a vol by under 1% of itself.</summary>
    private const double RoughlyNegligibleShare = 0.02;

    /// <summary>The largest share of the variance that 2, 3, 4 and more nodes serve.</summary>
    private static readonly double[] SharesServed = [0.02, 0.12, 0.3, 0.5, 0.7];

    private static readonly RateNodes Single = new(1, 0, 0);

    private RateNodes(int count, double skewness, double kurtosis)
    {
        // Golub and Welsch: the nodes are the eigenvalues of the polynomials' three-term recurrence.
        var growth = Math.Max(0, 0.5 * (kurtosis - skewness * skewness));
        double Link(int n) => Math.Sqrt(n * (1 + (n - 1) * growth));
        double Entry(int row, int column) =>
            row == column ? row * skewness : Math.Abs(row - column) == 1 ? Link(Math.Max(row, column)) : 0;
        var eigen = DenseMatrix.Create(count, count, Entry).Evd(Symmetricity.Symmetric);
        var vectors = eigen.EigenVectors;
        Values = [.. eigen.EigenValues.Select(value => value.Real)];
        Weights = [.. vectors.Row(0).Select(component => component * component)];
        Polynomials = DenseMatrix.Create(count, count, (n, node) => vectors[n, node] / vectors[0, node]).ToArray();
        Slopes = DenseMatrix.Create(count, count, SlopeWeight).ToArray();
    }

    public int Count => Values.Length;

    public double[] Values { get; }

    public double[] Weights { get; }

    /// <summary>Each orthonormal polynomial at each node.</summary>
    public double[,] Polynomials { get; }

    /// <summary>Takes a polynomial's values at the nodes to its derivative's.</summary>
    public double[,] Slopes { get; }

    /// <summary>Whether the rates are so far from normal that a few nodes cannot carry them.</summary>
    public static bool NeedPaths(RateSummary rates) => rates.KurtosisOfSpot > MostKurtosisOfSpot;

    public static RateNodes For(RateSummary rates)
    {
        if (!(rates.Share > NegligibleShare))
            return Single;
        var count = (rates.Kurtosis > SpikyKurtosis ? 3 : 2) + SharesServed.Count(share => rates.Share > share);
        return new(count, rates.Skewness, rates.Kurtosis);
    }

    /// <summary>Only as many as carry the rates' variance and skewness, for a rough solve.</summary>
    public static RateNodes Fewest(RateSummary rates) =>
        rates.Share > RoughlyNegligibleShare ? new(2, rates.Skewness, rates.Kurtosis) : Single;

    /// <summary>How far these nodes may leave a value from the true rates', as a share of the claim's size.</summary>
    public double Error(RateSummary rates) =>
        (Count == 1 ? ErrorLeftOut : ErrorAShare) * rates.Share + ErrorAKurtosis * rates.KurtosisOfSpot;

    /// <summary>The derivative at one node of the Lagrange polynomial of another.</summary>
    private double SlopeWeight(int at, int of)
    {
        var others = Enumerable.Range(0, Count).Where(node => node != of);
        if (at == of)
            return others.Sum(node => 1 / (Values[of] - Values[node]));
        return others.Aggregate(1.0, (product, node) =>
            product * (node == at ? 1 : Values[at] - Values[node]) / (Values[of] - Values[node]));
    }
}
