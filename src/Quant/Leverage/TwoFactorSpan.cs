using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Quant.Leverage;

/// <summary>The two-factor calibration from one expiry to the next.</summary>
/// <param name="LocalVol">The local vol that it reproduces.</param>
/// <param name="Steps">Its steps, a published slice to each.</param>
/// <param name="Checkpoint">The density at the expiry, from which the next span resumes.</param>
/// <param name="MarginalGap">The relative gap between the density's own at-the-money vol and Dupire's.</param>
/// <param name="HeldMass">The most probability, at any step, for which E[V|y] was held and not measured.</param>
internal sealed record TwoFactorSpan(
    LocalVolSpan LocalVol, TwoFactorStep[] Steps, ITwoFactorDensity Checkpoint, double MarginalGap, double HeldMass);

/// <summary>One step of the two-factor calibration, at the nodes of the <see cref="MoneynessGrid"/>.</summary>
/// <param name="Time">The step.</param>
/// <param name="LocalVariance">Dupire's σ² in the middle of the step.</param>
/// <param name="StartVariance">E[V|y] at the start.</param>
/// <param name="EndVariance">E[V|y] at the end.</param>
/// <param name="EndMass">The probability of each node at the end.</param>
internal sealed record TwoFactorStep(
    TimeStep Time, double[] LocalVariance, double[] StartVariance, double[] EndVariance, double[] EndMass)
{
    /// <summary>E[V|y] in the middle of the step. The two-factor leverage is σ over its root.</summary>
    public double MiddleVariance(int node) => 0.5 * (StartVariance[node] + EndVariance[node]);

    /// <summary>The two-factor leverage over the step.</summary>
    public double[] Leverage()
    {
        var leverage = new double[LocalVariance.Length];
        for (var k = 0; k < leverage.Length; k++)
            leverage[k] = Math.Sqrt(LocalVariance[k] / MiddleVariance(k));
        return leverage;
    }
}
