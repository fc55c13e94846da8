using MathNet.Numerics.Distributions;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Products;

/// <summary>Black–Scholes by backward induction on an even grid of ln S, sharing no code with the product.</summary>
/// <param name="halfWidth">How far the grid reaches from ln of spot.</param>
/// <param name="nodesEachSide">The nodes on each side of spot.</param>
internal sealed class SpotLattice(double halfWidth, int nodesEachSide)
{
    private const double DeviationsKept = 6;

    public double[] Spots { get; } =
    [
        .. Enumerable.Range(-nodesEachSide, 2 * nodesEachSide + 1)
            .Select(k => Spot * Math.Exp(k * halfWidth / nodesEachSide)),
    ];

    public double AtSpot(double[] values) => values[nodesEachSide];

    /// <summary>The discounted mean of the values some days later, by the trapezoid rule.</summary>
    public double[] RollBack(double[] later, int days)
    {
        var years = days / 365.0;
        var step = halfWidth / nodesEachSide;
        var move = new Normal((DomesticRate - ForeignRate - Vol * Vol / 2) * years, Vol * Math.Sqrt(years));
        var reach = (int)(DeviationsKept * move.StdDev / step);
        var values = new double[later.Length];
        for (var shift = -reach; shift <= reach; shift++)
        {
            var weight = Math.Exp(-DomesticRate * years) * step * move.Density(shift * step);
            for (var node = 0; node < values.Length; node++)
                values[node] += weight * later[Math.Clamp(node + shift, 0, later.Length - 1)];
        }
        return values;
    }
}
