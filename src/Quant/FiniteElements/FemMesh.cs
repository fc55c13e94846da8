using LsvStream.Domain.Models;

namespace LsvStream.Quant.FiniteElements;

/// <summary>
/// Rectangles in y = ln(S/F) and the variance z, each cut into two P2 triangles. Vertices and edge midpoints together
/// make a grid of nodes, numbered column by column.
/// </summary>
/// <param name="spot">The axis of y.</param>
/// <param name="variance">The axis of z.</param>
/// <param name="rho">The diagonals follow the sign of the correlation, as the density's ridge does.</param>
internal sealed class FemMesh(MeshAxis spot, MeshAxis variance, double rho)
{
    /// <summary>Cells are even within this many of the first expiry's widths.</summary>
    private const double FocusInWidths = 0.5;

    /// <summary>In the last expiry's widths: as far as slices are published.</summary>
    private const double ReachInWidths = 9;

    /// <summary>With these, closed-form vols come back within a basis point at a Feller ratio of 0.08.</summary>
    private const double CellGrowth = 0.2, VarianceCells = 16;

    /// <summary>A correlation narrows the ridge, so cells shrink like this power of 1 − ρ², down to a limit.</summary>
    private const double RidgePower = 0.35, NarrowestRidge = 0.1;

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
        var refinement = Math.Pow(Math.Max(NarrowestRidge, 1 - heston.Rho * heston.Rho), -RidgePower);
        var focus = FocusInWidths * firstWidth;
        var reach = ReachInWidths * lastWidth;
        var spotCells = 2 * (int)Math.Ceiling(refinement * Math.Asinh(reach / focus) / CellGrowth);
        var varianceCells = (int)Math.Round(refinement * VarianceCells);
        return new(
            MeshAxis.Hyperbolic(-reach - 0.5 * lastWidth * lastWidth, reach, focus, spotCells),
            MeshAxis.Exponential(heston, varianceCells, heston.XiAt(0) * firstWidth / refinement),
            heston.Rho);
    }

    /// <summary>2κθ/ξ² at the largest ξ, which gives the most singular density and the widest.</summary>
    public static double FellerRatio(HestonParameters heston) =>
        2 * heston.Kappa * heston.Theta / (heston.MaxXi * heston.MaxXi);

    /// <summary>
    /// The β of p = φ z^(−β). Where the Feller condition holds φ is bounded, and scaling it only does harm.
    /// </summary>
    public static double Scaling(HestonParameters heston) => Math.Min(0, FellerRatio(heston) - 1);

    public int Node(int column, int row) => column * Variances.Length + row;

    public IEnumerable<Triangle> Triangles() =>
        from column in Enumerable.Range(0, Spots.Length / 2)
        from row in Enumerable.Range(0, Variances.Length / 2)
        from half in Enumerable.Range(0, 2)
        select new Triangle(this, 2 * column, 2 * row, upper: half == 1);
}
