namespace LsvStream.Quant.FokkerPlanck;

/// <summary>Nodes in z = ln(S/F(t)) / width(t). In z the density barely changes, so one small grid serves every horizon.</summary>
internal sealed class MoneynessGrid
{
    public const double Reach = 12;
    private const double Core = 2.6;

    /// <summary>A sinh grid, stretched further in the far tails, with <paramref name="nodesASide"/> nodes on each side of zero.</summary>
    public MoneynessGrid(int nodesASide)
    {
        static double Z(double u) => Math.Sinh(Core * u) + (Reach - Math.Sinh(Core)) * Math.Pow(u, 11);
        Nodes = [.. Enumerable.Range(-nodesASide, 2 * nodesASide + 1).Select(k => Z((double)k / nodesASide))];
        Cells = [.. Enumerable.Range(0, Count).Select(k => 0.5 * (Nodes[Math.Min(k + 1, Count - 1)] - Nodes[Math.Max(k - 1, 0)]))];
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
