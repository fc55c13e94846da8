using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.LocalVol;

/// <summary>The strike grid of the forward Dupire equation, and its fourth-order compact stencil.</summary>
/// <remarks>
/// The unknown is w = e^(−y/2) × time value / F, which obeys w_t = ½σ² (w_yy − w/4 + δ(y)). On the grid that is
/// M (2 w_t / σ²) = D w + e₀: D is exact for the equation's two steady solutions and M holds Numerov's weights. Nodes are
/// y = c sinh(kh) with c fixed by the first expiry, so a later expiry only adds nodes at the ends.
/// </remarks>
internal sealed class DupireGrid
{
    private const double Spacing = 0.1, ReachInWidths = 11;

    /// <summary>A grid wide enough for <paramref name="target"/>, which holds every node of <paramref name="earlier"/>.</summary>
    public DupireGrid(ExpiryTarget target, DupireGrid? earlier)
    {
        Concentration = earlier?.Concentration ?? target.Width;
        var reach = ReachInWidths * target.Width + Math.Max(-target.Moneyness[0], target.Moneyness[^1]);
        Centre = Math.Max(earlier?.Centre ?? 0, (int)Math.Ceiling(Math.Asinh(reach / Concentration) / Spacing));
        (Nodes, Mass, Stiffness) = (new double[2 * Centre + 1], new Stencil[2 * Centre + 1], new Stencil[2 * Centre + 1]);
        for (var k = 1; k <= Centre; k++)
        {
            Nodes[Centre + k] = k <= earlier?.Centre ? earlier.Nodes[earlier.Centre + k] : Concentration * Math.Sinh(k * Spacing);
            Nodes[Centre - k] = -Nodes[Centre + k];
        }
        for (var k = 0; k < Centre; k++)
        {
            var (mass, stiffness) = k < earlier?.Centre
                ? (earlier.Mass[earlier.Centre + k], earlier.Stiffness[earlier.Centre + k])
                : Stencils(Nodes[Centre + k] - Nodes[Centre + k - 1], Nodes[Centre + k + 1] - Nodes[Centre + k]);
            (Mass[Centre - k], Stiffness[Centre - k]) = (mass.Mirrored, stiffness.Mirrored);
            (Mass[Centre + k], Stiffness[Centre + k]) = (mass, stiffness);
        }
    }

    /// <summary>The index of y = 0.</summary>
    public int Centre { get; }

    /// <summary>The nodes. w is zero at the first and last.</summary>
    public double[] Nodes { get; }

    public Stencil[] Mass { get; }

    public Stencil[] Stiffness { get; }

    private double Concentration { get; }

    /// <summary>The last node at or below <paramref name="y"/>, kept two nodes inside the grid.</summary>
    public int Locate(double y) => Math.Clamp(Centre + (int)Math.Floor(Math.Asinh(y / Concentration) / Spacing), 2, Nodes.Length - 4);

    /// <summary>Weights on the six nodes from <c>Locate(y) − 2</c> that give e^(y/2) w at y.</summary>
    /// <returns>What to add for the kink that time value has at y = 0, when the six nodes straddle it.</returns>
    public double PriceWeights(double y, Span<double> weights)
    {
        var nodes = Nodes.AsSpan(Locate(y) - 2, 6);
        double kink = 0, growth = Math.Exp(0.5 * y);
        for (var k = 0; k < nodes.Length; k++)
        {
            double above = growth, below = 1;
            for (var other = 0; other < nodes.Length; other++)
            {
                if (other != k)
                    (above, below) = (above * (y - nodes[other]), below * (nodes[k] - nodes[other]));
            }
            weights[k] = above / below;
            if (nodes[k] != 0 && (nodes[k] > 0) != (y >= 0))
                kink += weights[k] * 2 * Math.Sinh(0.5 * Math.Abs(nodes[k]));
        }
        return kink;
    }

    private static (Stencil Mass, Stencil Stiffness) Stencils(double left, double right)
    {
        double tanhLeft = Math.Tanh(left / 4), tanhRight = Math.Tanh(right / 4);
        double lower = (1 - tanhLeft * tanhLeft) / (4 * tanhLeft), upper = (1 - tanhRight * tanhRight) / (4 * tanhRight);
        var scale = 4 * (tanhLeft + tanhRight) / (left + right);
        var below = (left * left + left * right - right * right) / (12 * left);
        var above = (right * right + left * right - left * left) / (12 * right);
        return (
            new(scale * below, scale * (0.5 * (left + right) - below - above), scale * above),
            new(lower, -lower - upper - 0.5 * (tanhLeft + tanhRight), upper));
    }
}
