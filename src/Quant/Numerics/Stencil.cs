namespace LsvStream.Quant.Numerics;

/// <summary>One row of a tridiagonal matrix: the weights on a node and its two neighbours.</summary>
internal readonly record struct Stencil(double Lower, double Diagonal, double Upper)
{
    public Stencil Mirrored => new(Upper, Diagonal, Lower);

    /// <summary>The central first derivative at a node; one-sided at the ends.</summary>
    public static Stencil Slope(double[] nodes, int at)
    {
        if (at == 0)
            return new(0, -1 / (nodes[1] - nodes[0]), 1 / (nodes[1] - nodes[0]));
        var left = nodes[at] - nodes[at - 1];
        if (at == nodes.Length - 1)
            return new(-1 / left, 1 / left, 0);
        var right = nodes[at + 1] - nodes[at];
        return new(
            Lower: -right / (left * (left + right)),
            Diagonal: (right - left) / (left * right),
            Upper: left / (right * (left + right)));
    }

    /// <summary>The second derivative at a node; zero at the ends.</summary>
    public static Stencil Curvature(double[] nodes, int at)
    {
        if (at == 0 || at == nodes.Length - 1)
            return default;
        var left = nodes[at] - nodes[at - 1];
        var right = nodes[at + 1] - nodes[at];
        return new(2 / (left * (left + right)), -2 / (left * right), 2 / (right * (left + right)));
    }
}
