using System.Runtime.CompilerServices;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using MathNet.Numerics.Statistics;

namespace LsvStream.Quant.Particles;

/// <summary>Follows the particles' noise, and the flooring of the leverage, through to the quotes' vols.</summary>
internal sealed class ParticleErrors(MoneynessGrid grid)
{
    private const int Groups = ParticleCalibration.MinReplicates, FloorSource = Groups, EffectSource = Groups + 1;
    private readonly ErrorPropagation propagation = new(Groups + 2);
    private readonly double[][] excess = [.. Enumerable.Range(0, Groups + 2).Select(_ => new double[grid.Count])];
    private readonly double[] share = new double[grid.Count];

    public void Enter(LocalVolSpan span) => propagation.Enter(span);

    /// <summary>Takes in a step's end. The rates term there is <paramref name="term"/> + <paramref name="gaussianTerm"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(
        TwoFactorStep step, ParticleReplicate[] replicates, double[] term, double gaussianTerm, double grossTerm, double[] lift)
    {
        for (var k = 0; k < share.Length; k++)
        {
            double perVariance = 1 / step.LocalVariance[k], wanted = 1 + (term[k] + gaussianTerm) * perVariance;
            share[k] = double.MaxNative(wanted, RatesCorrection.Floor);
            excess[FloorSource][k] = step.EndMass[k] * (share[k] - wanted);
            var effect = double.MaxNative(Math.Abs(share[k] - 1), double.MinNative(1, grossTerm * perVariance));
            excess[EffectSource][k] = step.EndMass[k] * (effect + Math.Abs(lift[k]));
            for (var group = 0; group < Groups; group++)
                excess[group][k] = 0;

            // Where the floor binds, noise does not reach the leverage.
            var (weight, perLift) = (wanted < RatesCorrection.Floor ? 0 : (double)Groups / replicates.Length, share[k] / (1 + lift[k]));
            for (var r = 0; r < replicates.Length; r++)
                excess[r % Groups][k] += weight * (replicates[r].Term[k] * perVariance - replicates[r].VarianceLift[k] * perLift);
        }
        propagation.Step(step.Time.Length, grid.At(step.Time.MiddleWidth), excess, share);
    }

    public double[] FloorError() => propagation.VolErrors(FloorSource);

    public double[] Effect() => propagation.VolErrors(EffectSource);

    /// <summary>The standard error of the mean of the independent groups.</summary>
    public double[] Noise()
    {
        var groups = Enumerable.Range(0, Groups).Select(propagation.VolErrors).ToArray();
        double[] variances = [.. groups[0].Select((_, option) => groups.Select(group => group[option]).Variance() / Groups)];

        // Eight groups give a rough figure, so each strike pools its own with the expiry's.
        var pooled = variances.Average();
        return Array.ConvertAll(variances, variance => Math.Sqrt(0.5 * (variance + pooled)));
    }
}
