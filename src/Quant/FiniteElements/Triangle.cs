namespace LsvStream.Quant.FiniteElements;

/// <summary>A P2 element: the upper or lower half of the rectangle whose first node is (column, row).</summary>
internal sealed class Triangle(FemMesh mesh, int column, int row, bool upper)
{
    /// <summary>Nodes: three vertices and three midpoints.</summary>
    public const int Size = 6;

    /// <summary>Gauss points that are exact for products of two basis functions and z, the weight aside.</summary>
    public const int SpotOrder = 3, VarianceOrder = 5;

    private static readonly GaussPoint[] Across = PowerRule.Of(SpotOrder, 0), Upwards = PowerRule.Of(VarianceOrder, 0);

    // The lower right triangle's nodes, in half cells. The upper left one is its mirror image in the diagonal.
    private static readonly int[] LowerAlong = [0, 2, 2, 1, 2, 1], LowerUp = [0, 0, 2, 0, 1, 1];

    private readonly double width = mesh.Spots[column + 2] - mesh.Spots[column];
    private readonly double height = mesh.Variances[row + 2] - mesh.Variances[row];

    public int FirstColumn => column;

    public int Node(int local)
    {
        var along = upper ? LowerUp[local] : LowerAlong[local];
        var up = upper ? LowerAlong[local] : LowerUp[local];
        return mesh.Node(column + (mesh.IsMirrored ? 2 - along : along), row + up);
    }

    /// <summary>
    /// A product Gauss rule for ∫ z^β f dy dz. Beside z = 0 it is the Jacobi rule <paramref name="singular"/>.
    /// </summary>
    public IEnumerable<QuadraturePoint> Quadrature(double beta, GaussPoint[] singular)
    {
        foreach (var (up, upWeight) in row == 0 ? singular : Upwards)
        {
            var left = upper ? 0 : up;
            var share = upper ? up : 1 - up;
            var z = mesh.Variances[row] + up * height;
            var strip = upWeight * share * width * height * Math.Pow(row == 0 ? height : z, beta);
            foreach (var (across, weight) in Across)
            {
                var along = left + share * across;
                yield return new(mesh.IsMirrored ? 1 - along : along, z, strip * weight, Basis(along, up));
            }
        }
    }

    private BasisValue[] Basis(double along, double up)
    {
        var s = upper ? up : along;
        var t = upper ? along : up;
        var run = mesh.IsMirrored ? -width : width;

        // The barycentric coordinates.
        var a = 1 - s;
        var b = s - t;
        var c = t;
        BasisValue Of(double value, double byS, double byT) =>
            upper ? new(value, byT / run, byS / height) : new(value, byS / run, byT / height);
        return
        [
            Of(a * (2 * a - 1), 1 - 4 * a, 0),
            Of(b * (2 * b - 1), 4 * b - 1, 1 - 4 * b),
            Of(c * (2 * c - 1), 0, 4 * c - 1),
            Of(4 * a * b, 4 * (a - b), -4 * a),
            Of(4 * b * c, 4 * c, 4 * (b - c)),
            Of(4 * a * c, -4 * c, 4 * a),
        ];
    }
}

/// <summary>
/// A point <paramref name="Along"/> of the way across its rectangle in y, at variance <paramref name="Z"/>.
/// </summary>
internal readonly record struct QuadraturePoint(double Along, double Z, double Weight, BasisValue[] Basis);

/// <summary>A basis function and its derivatives in y and z.</summary>
internal readonly record struct BasisValue(double Value, double ByY, double ByZ);
