using LsvStream.Domain.Models;

namespace LsvStream.Quant.FiniteElements;

/// <summary>
/// Rectangles in y = ln(S/F) and the variance z, each cut into two P2 triangles. Vertices and edge midpoints together make a
/// grid of nodes, numbered column by column.
/// </summary>
/// <param name="spot">The axis of y.</param>
/// <param name="variance">The axis of z.</param>
/// <param name="rho">The diagonals follow the sign of the correlation, as the density's ridge does.</param>
internal sealed class FemMesh(MeshAxis spot, MeshAxis variance, double rho)
{
    private const double FocusInWidths = 0.5, ReachInWidths = 9, CellGrowth = 0.2, VarianceCells = 16;

    /// <summary>The y of each column of nodes; the even ones hold vertices.</summary>
    public double[] Spots => spot.Nodes;

    /// <summary>The z of each row of nodes.</summary>
    public double[] Variances => variance.Nodes;

    public int NodeCount => Spots.Length * Variances.Length;

    /// <summary>The vertex at (0, v₀).</summary>
    public int StartNode => Node(spot.Start, variance.Start);

    public bool IsMirrored => rho < 0;

    /// <summary>A mesh for all expiries between two whose σ√T are given. The variance needs a positive ξ.</summary>
    public static FemMesh Spanning(HestonParameters heston, double firstWidth, double lastWidth)
    {
        // A strong correlation narrows the ridge.
        var refinement = Math.Pow(Math.Max(0.1, 1 - heston.Rho * heston.Rho), -0.35);
        var (focus, reach) = (FocusInWidths * firstWidth, ReachInWidths * lastWidth);
        var spotCells = 2 * (int)Math.Ceiling(refinement * Math.Asinh(reach / focus) / CellGrowth);
        return new(
            MeshAxis.Hyperbolic(-reach - 0.5 * lastWidth * lastWidth, reach, focus, spotCells),
            MeshAxis.Exponential(heston, (int)Math.Round(refinement * VarianceCells), heston.Xi * firstWidth / refinement), heston.Rho);
    }

    public static double FellerRatio(HestonParameters heston) => 2 * heston.Kappa * heston.Theta / (heston.Xi * heston.Xi);

    /// <summary>The β of p = φ z^(−β). Where the Feller condition holds φ is bounded, and scaling it only does harm.</summary>
    public static double Scaling(HestonParameters heston) => Math.Min(0, FellerRatio(heston) - 1);

    public int Node(int column, int row) => column * Variances.Length + row;

    public IEnumerable<Triangle> Triangles() =>
        from column in Enumerable.Range(0, Spots.Length / 2)
        from row in Enumerable.Range(0, Variances.Length / 2)
        from half in Enumerable.Range(0, 2)
        select new Triangle(this, 2 * column, 2 * row, upper: half == 1);
}
