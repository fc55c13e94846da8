namespace LsvStream.Quant.Backward.Grids;

/// <summary>Nodes between two ends, closest together near zero: evenly spaced in asinh(z / core).</summary>
/// <param name="Low">The first node.</param>
/// <param name="High">The last node.</param>
/// <param name="Core">The distance from zero within which the spacing is about even.</param>
internal readonly record struct SinhAxis(double Low, double High, double Core)
{
    private double From => Math.Asinh(Low / Core);

    private double To => Math.Asinh(High / Core);

    /// <summary>How many of the cells lie below zero, with at least one on each side of it.</summary>
    public int CellsBelowZero(int cells) => Math.Clamp((int)Math.Round(cells * From / (From - To)), 1, cells - 1);

    public double[] Nodes(int cells)
    {
        var nodes = new double[cells + 1];
        Fill(nodes, From, To);
        return nodes;
    }

    /// <summary>With a node on zero, where the earliest and narrowest leverage is then read.</summary>
    public double[] NodesThroughZero(int cells, int cellsBelow)
    {
        var nodes = new double[cells + 1];
        Fill(nodes.AsSpan(..(cellsBelow + 1)), From, 0);
        Fill(nodes.AsSpan(cellsBelow..), 0, To);
        return nodes;
    }

    private void Fill(Span<double> nodes, double from, double to)
    {
        for (var k = 0; k < nodes.Length; k++)
            nodes[k] = Core * Math.Sinh(double.Lerp(from, to, k / (nodes.Length - 1.0)));
    }
}
