namespace LsvStream.Quant.FokkerPlanck;

/// <summary>Nodes in z = ln(S/F(t)) / width(t).</summary>
/// <remarks>In z the density barely changes, so one small grid serves every horizon.</remarks>
internal sealed class MoneynessGrid
{
    /// <summary>The outermost |z|. A stochastic variance leaves mass this far out, but too little to matter.</summary>
    public const double Reach = 12;

    /// <summary>z = sinh(Core × u) for u in [−1, 1] puts two fifths of the nodes within the 10-delta strikes.</summary>
    private const double Core = 2.6;

    /// <summary>The odd power of u that stretches only the last few nodes, out to <see cref="Reach"/>.</summary>
    private const int TailPower = 11;

    /// <summary>A sinh grid, stretched further in the far tails.</summary>
    public MoneynessGrid(int nodesASide)
    {
        static double Z(double u) => Math.Sinh(Core * u) + (Reach - Math.Sinh(Core)) * Math.Pow(u, TailPower);
        Nodes = [.. Enumerable.Range(-nodesASide, 2 * nodesASide + 1).Select(k => Z((double)k / nodesASide))];
        Cells = new double[Count];
        for (var k = 0; k < Count; k++)
            Cells[k] = 0.5 * (Nodes[Math.Min(k + 1, Count - 1)] - Nodes[Math.Max(k - 1, 0)]);
    }

    public double[] Nodes { get; }

    /// <summary>The length in z that each node stands for.</summary>
    public double[] Cells { get; }

    public int Count => Nodes.Length;

    public int Centre => Count / 2;

    /// <summary>The nodes in y = ln(S/F) at a given width.</summary>
    public double[] At(double width)
    {
        var y = new double[Count];
        for (var k = 0; k < y.Length; k++)
            y[k] = Nodes[k] * width;
        return y;
    }
}
