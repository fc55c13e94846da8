using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.ShortRates;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.PaperMethod;

/// <summary>
/// What the particles say at one strike: p*, X₁* and X₂*, or the plain estimates when the controls are off.
/// </summary>
internal readonly record struct NodeEstimate(Controlled Variance, Controlled Call, Controlled Digital)
{
    /// <summary>
    /// The paper does not say what to do when noise makes α² negative or wild. We hold its parts to this factor.
    /// </summary>
    private const double Limit = 25;

    public static NodeEstimate Plain(NodeSums sums, int count, Dynamics dynamics, double time) => new(
        new(sums.Hybrid.Weight > 0 ? sums.Hybrid.Mean : dynamics.Variance.Mean(time)),
        new(sums.Call.X / count), new(sums.Digital.X / count));

    public static NodeEstimate WithControls(
        NodeSums sums, int count, Dynamics dynamics, double time, double strike, DupirePrices prices,
            double twinVariance)
    {
        var foreign = MeanExcess(dynamics.ForeignRate, time);
        var spread = MeanExcess(dynamics.DomesticRate, time) - foreign;
        return new(
            ControlVariates.ConditionalVariance(sums, count, twinVariance),
            ControlVariates.Expectation(sums.Call, count, prices.Call(strike), foreign),
            ControlVariates.Expectation(sums.Digital, count, prices.Digital(strike), spread));
    }

    /// <summary>α² = (σ² + Q / (½K² ∂²C/∂K²)) / p, with Q = X₁ − K X₂.</summary>
    public NodeLeverage Leverage(double strike, double localVariance, double density, double meanVariance)
    {
        var rates = density > 0 ? (Call.Value - strike * Digital.Value) / (0.5 * strike * strike * density) : 0;
        var above = Math.Clamp(localVariance + rates, localVariance / Limit, localVariance * Limit);
        var below = Math.Max(Variance.Value, meanVariance / Limit);
        return new(Math.Sqrt(above / below), above != localVariance + rates || below != Variance.Value);
    }

    /// <summary>The mean of a short rate less its curve's forward, with no quanto drift.</summary>
    private static double MeanExcess(ShortRate rate, double time) => rate.Mean(time) - rate.Forward(time);
}

/// <summary>The leverage at one strike, and whether a part of it was held to its limit.</summary>
internal readonly record struct NodeLeverage(double Leverage, bool IsClamped);
