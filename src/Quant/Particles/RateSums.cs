using System.Runtime.CompilerServices;

namespace LsvStream.Quant.Particles;

/// <summary>Sums of D, D δᵈ and D eʸ δᶠ at rising points y, from which the paper's Q follows.</summary>
internal sealed class RateSums(int points)
{
    public double[] Discount { get; } = new double[points];

    public double[] Domestic { get; } = new double[points];

    public double[] Foreign { get; } = new double[points];

    /// <summary>Q/K = Σ D 1{y ≥ k} (e^(y−k) δᶠ − δᵈ) at each point k.</summary>
    /// <remarks>E[D δᵈ] and E[D eʸ δᶠ] are zero, so each rate is first rid of its mean in the sums.</remarks>
    /// <param name="growth">eʸ at each point.</param>
    /// <param name="ownShare">How much of what lies at a point counts as above it.</param>
    /// <param name="flux">Where the result goes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flux(double[] growth, double[] ownShare, double[] flux)
    {
        double bond = 0, forward = 0, domesticTotal = 0, foreignTotal = 0;
        for (var k = 0; k < points; k++)
        {
            bond += Discount[k];
            forward += Discount[k] * growth[k];
            domesticTotal += Domestic[k];
            foreignTotal += Foreign[k];
        }
        var domesticMean = domesticTotal / bond;
        var foreignMean = foreignTotal / forward;

        // Each sum runs in from its own end, where rounding would otherwise swamp it.
        var centre = points / 2;
        for (var side = -1; side <= 1; side += 2)
        {
            double domestic = 0, foreign = 0;
            for (var k = centre + side * centre; k != centre - side; k -= side)
            {
                var d = Domestic[k] - domesticMean * Discount[k];
                var f = Foreign[k] - foreignMean * Discount[k] * growth[k];
                var share = side > 0 ? ownShare[k] : 1 - ownShare[k];
                flux[k] = side * ((foreign + share * f) / growth[k] - domestic - share * d);
                domestic += d;
                foreign += f;
            }
        }
    }
}
