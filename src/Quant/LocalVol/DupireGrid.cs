using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.LocalVol;

/// <summary>The strike grid of the forward Dupire equation, and its fourth-order compact stencil.</summary>
/// <remarks>
/// The unknown is w = e^(−y/2) × time value / F, which obeys w_t = ½σ² (w_yy − w/4 + δ(y)). On the grid that is
/// M (2 w_t / σ²) = D w + e₀: D is exact for the equation's two steady solutions and M holds Numerov's weights.
/// Nodes are y = c sinh(kh) with c fixed by the first expiry, so a later expiry only adds nodes at the ends.
/// </remarks>
internal sealed class DupireGrid
{
    /// <summary>How many nodes a price is read from: a quintic keeps the stencil's fourth order.</summary>
    public const int PriceStencil = 6;

    /// <summary>h in y = c sinh(kh). At fourth order it leaves about 0.01 bp of vol.</summary>
    private const double Spacing = 0.1;

    /// <summary>How far past the outer strikes the grid goes, where even a fat tail has no time value.</summary>
    private const double ReachInWidths = 11;

    /// <summary>A grid wide enough for the target, which holds every node of <paramref name="earlier"/>.</summary>
    public DupireGrid(ExpiryTarget target, DupireGrid? earlier)
    {
        Concentration = earlier?.Concentration ?? target.Width;
        var reach = ReachInWidths * target.Width + Math.Max(-target.Moneyness[0], target.Moneyness[^1]);
        Centre = Math.Max(earlier?.Centre ?? 0, (int)Math.Ceiling(Math.Asinh(reach / Concentration) / Spacing));
        Nodes = new double[2 * Centre + 1];
        Mass = new Stencil[Nodes.Length];
        Stiffness = new Stencil[Nodes.Length];
        for (var k = 1; k <= Centre; k++)
        {
            var isKnown = k <= earlier?.Centre;
            Nodes[Centre + k] = isKnown ? earlier!.Nodes[earlier.Centre + k] : Concentration * Math.Sinh(k * Spacing);
            Nodes[Centre - k] = -Nodes[Centre + k];
        }
        for (var k = 0; k < Centre; k++)
        {
            var node = Centre + k;
            var row = k < earlier?.Centre
                ? new Row(earlier.Mass[earlier.Centre + k], earlier.Stiffness[earlier.Centre + k])
                : RowBetween(Nodes[node] - Nodes[node - 1], Nodes[node + 1] - Nodes[node]);
            Mass[Centre - k] = row.Mass.Mirrored;
            Stiffness[Centre - k] = row.Stiffness.Mirrored;
            Mass[node] = row.Mass;
            Stiffness[node] = row.Stiffness;
        }
    }

    /// <summary>The index of y = 0.</summary>
    public int Centre { get; }

    /// <summary>The nodes. w is zero at the first and last.</summary>
    public double[] Nodes { get; }

    public Stencil[] Mass { get; }

    public Stencil[] Stiffness { get; }

    private double Concentration { get; }

    /// <summary>The first of the <see cref="PriceStencil"/> nodes around <paramref name="y"/>.</summary>
    public int FirstOfStencil(double y)
    {
        var below = Centre + (int)Math.Floor(Math.Asinh(y / Concentration) / Spacing);
        return Math.Clamp(below + 1 - PriceStencil / 2, 0, Nodes.Length - PriceStencil);
    }

    /// <summary>Lagrange weights on the nodes from <see cref="FirstOfStencil"/> that give e^(y/2) w at y.</summary>
    /// <returns>What to add for the kink that time value has at y = 0, when the six nodes straddle it.</returns>
    public double PriceWeights(double y, Span<double> weights)
    {
        var nodes = Nodes.AsSpan(FirstOfStencil(y), PriceStencil);
        double kink = 0;
        var growth = Math.Exp(0.5 * y);
        for (var k = 0; k < nodes.Length; k++)
        {
            var above = growth;
            double below = 1;
            for (var other = 0; other < nodes.Length; other++)
            {
                if (other == k)
                    continue;
                above *= y - nodes[other];
                below *= nodes[k] - nodes[other];
            }
            weights[k] = above / below;
            if (nodes[k] != 0 && (nodes[k] > 0) != (y >= 0))
                kink += weights[k] * 2 * Math.Sinh(0.5 * Math.Abs(nodes[k]));
        }
        return kink;
    }

    private static Row RowBetween(double left, double right)
    {
        var tanhLeft = Math.Tanh(left / 4);
        var tanhRight = Math.Tanh(right / 4);
        var lower = (1 - tanhLeft * tanhLeft) / (4 * tanhLeft);
        var upper = (1 - tanhRight * tanhRight) / (4 * tanhRight);
        var scale = 4 * (tanhLeft + tanhRight) / (left + right);
        var below = (left * left + left * right - right * right) / (12 * left);
        var above = (right * right + left * right - left * left) / (12 * right);
        return new(
            Mass: new(scale * below, scale * (0.5 * (left + right) - below - above), scale * above),
            Stiffness: new(lower, -lower - upper - 0.5 * (tanhLeft + tanhRight), upper));
    }

    private readonly record struct Row(Stencil Mass, Stencil Stiffness);
}
