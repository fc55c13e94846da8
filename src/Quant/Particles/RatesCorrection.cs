using LsvStream.Quant.FokkerPlanck;

namespace LsvStream.Quant.Particles;

/// <summary>What stochastic rates do to the leverage from one expiry to the next, by step and moneyness node.</summary>
/// <param name="Term">The paper's Q/(½K²C_KK) less <see cref="GaussianRatesTerm"/>, in <see cref="TermUnit"/>s.</param>
/// <param name="VarianceLift">E[DV|y]/E[D|y] over the two-factor E[V|y], less 1, in <see cref="LiftUnit"/>s.</param>
/// <param name="Noise">The standard error of each target vol.</param>
/// <param name="FloorError">The error in each target vol from flooring the leverage.</param>
/// <param name="Effect">What the correction is worth in each target vol, counting every node's part as positive.</param>
internal sealed record RatesCorrection(Half[][] Term, Half[][] VarianceLift, double[] Noise, double[] FloorError, double[] Effect)
{
    /// <summary>The least share of Dupire's variance that spot's own noise keeps, when the rates leave it less.</summary>
    public const double Floor = 0.02;

    /// <summary>A variance that keeps stored terms in the middle of half precision's range.</summary>
    public const double TermUnit = 1e-3;

    /// <summary>The lift goes with the rates' share of spot's variance, so in this unit it carries over a move in the vols.</summary>
    public static double LiftUnit(TimeStep step) => 0.01 * step.Middle / (step.MiddleWidth * step.MiddleWidth);

    /// <summary>The calibration condition: α² = (σ² + rates term) / (E[DV|y] / E[D|y]).</summary>
    public static double Leverage(double localVariance, double term, double twoFactorVariance, double lift) =>
        Math.Sqrt(double.MaxNative(localVariance + term, Floor * localVariance)
            / (twoFactorVariance * double.MaxNative(0.1, 1 + lift)));
}
