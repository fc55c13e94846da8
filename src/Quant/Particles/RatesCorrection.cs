using LsvStream.Quant.FokkerPlanck;

namespace LsvStream.Quant.Particles;

/// <summary>What stochastic rates do to the leverage from one expiry to the next, by step and moneyness node.</summary>
/// <param name="Term">
/// What is added to Dupire's σ², less <see cref="GaussianRatesTerm"/>, in <see cref="TermUnit"/>s: the paper's
/// Q/(½K²C_KK), and any change that <see cref="VariancePace"/> makes.
/// </param>
/// <param name="VarianceLift">E[DV|y]/E[D|y] over the two-factor E[V|y], less 1, in <see cref="LiftUnit"/>s.</param>
/// <param name="Noise">The standard error of each target vol.</param>
/// <param name="FloorError">
/// The measured error in each target vol: from the limits on the leverage, and from its spline between the nodes.
/// </param>
/// <param name="Effect">
/// What the correction is worth in each target vol, counting every node's part as positive.
/// </param>
internal sealed record RatesCorrection(
    Half[][] Term, Half[][] VarianceLift, double[] Noise, double[] FloorError, double[] Effect)
{
    /// <summary>
    /// The least share of Dupire's variance that spot's own noise keeps, when the rates leave it less.
    /// </summary>
    public const double Floor = 0.02;

    /// <summary>The rates change E[V|y] by at most a factor of ten. More is noise, or a density's far tail.</summary>
    private const double MinLift = -0.9, MaxLift = 9;

    /// <summary>A variance that keeps stored terms in the middle of half precision's range.</summary>
    public const double TermUnit = 1e-3;

    /// <summary>Just inside half precision's range.</summary>
    private const double LargestStored = 6e4;

    /// <summary>The lift's unit is 1 at this variance: a vol of 10%.</summary>
    private const double TypicalVariance = 0.01;

    /// <summary>
    /// The lift goes with the rates' share of spot's variance, so in this unit it outlasts a vol move.
    /// </summary>
    public static double LiftUnit(TimeStep step) =>
        TypicalVariance * step.Middle / (step.MiddleWidth * step.MiddleWidth);

    /// <summary>A value in half precision, which keeps it to one part in 2,048.</summary>
    public static Half Stored(double value, double unit) =>
        (Half)(float)Math.Clamp(value / unit, -LargestStored, LargestStored);

    /// <summary>Whether a lift is past its limits, or a term near the largest that can be stored.</summary>
    public static bool IsAtLimit(double term, double lift) =>
        lift is < MinLift or > MaxLift || term > 0.5 * LargestStored * TermUnit;

    /// <summary>The calibration condition: α² = (σ² + rates term) / (E[DV|y] / E[D|y]).</summary>
    public static double Leverage(double localVariance, double term, double twoFactorVariance, double lift)
    {
        var ownVariance = double.MaxNative(localVariance + term, Floor * localVariance);
        var limitedLift = double.MinNative(double.MaxNative(lift, MinLift), MaxLift);
        return Math.Sqrt(ownVariance / (twoFactorVariance * (1 + limitedLift)));
    }
}
