namespace LsvStream.Quant.LocalVol;

/// <summary>What the fit of a local vol pays for a spike, in squared basis points of vol.</summary>
/// <remarks>
/// Between close strikes, a kink of a basis point in the quotes takes a spike to fit exactly, and no simulation can
/// follow the leverage through it. The bend of an ordinary smile costs nothing.
/// </remarks>
internal static class Roughness
{
    /// <summary>The second derivative of ln σ in widths of the smile that is free. Major pairs need under 3.</summary>
    private const double FreeCurvature = 8;

    /// <summary>The miss that a node is worth when it stands a further unit of ln σ off its neighbours' line.</summary>
    private const double PriceBp = 10;

    public static double Cost(ExpiryTarget target, double[] logVols)
    {
        var cost = 0.0;
        for (var k = 1; k < logVols.Length - 1; k++)
        {
            var residual = BendAt(target, logVols, k).Residual;
            cost += residual * residual;
        }
        return cost;
    }

    /// <summary>Adds half the cost's Gauss–Newton curvature and gradient to those of a fit.</summary>
    public static void AddTo(double[] normal, double[] gradient, ExpiryTarget target, double[] logVols)
    {
        Span<double> slopes = stackalloc double[3];
        for (var k = 1; k < logVols.Length - 1; k++)
        {
            var bend = BendAt(target, logVols, k);
            if (bend.Residual == 0)
                continue;
            slopes[0] = -PriceBp * (1 - bend.RightWeight);
            slopes[1] = PriceBp;
            slopes[2] = -PriceBp * bend.RightWeight;
            for (var row = 0; row < slopes.Length; row++)
            {
                gradient[k - 1 + row] += slopes[row] * bend.Residual;
                for (var column = 0; column < slopes.Length; column++)
                    normal[(k - 1 + row) * logVols.Length + k - 1 + column] += slopes[row] * slopes[column];
            }
        }
    }

    private static Bend BendAt(ExpiryTarget target, double[] logVols, int k)
    {
        var left = (target.Moneyness[k] - target.Moneyness[k - 1]) / target.Width;
        var right = (target.Moneyness[k + 1] - target.Moneyness[k]) / target.Width;
        var rightWeight = left / (left + right);
        var offLine = logVols[k] - double.Lerp(logVols[k - 1], logVols[k + 1], rightWeight);
        var free = 0.5 * FreeCurvature * left * right;
        return new(PriceBp * (offLine - Math.Clamp(offLine, -free, free)), rightWeight);
    }

    private readonly record struct Bend(double Residual, double RightWeight);
}
