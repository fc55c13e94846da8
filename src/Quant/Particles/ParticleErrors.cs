using System.Runtime.CompilerServices;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Particles.Twin;
using MathNet.Numerics.Statistics;

namespace LsvStream.Quant.Particles;

/// <summary>
/// Follows the particles' noise, the twin's grid error and the size of the rates' effect through to the quotes' vols.
/// </summary>
internal sealed class ParticleErrors(MoneynessGrid grid, TwinSolution twin)
{
    private const int Groups = ParticleCalibration.MinReplicates;
    private const int EffectSource = Groups, ExtrapolationSource = Groups + 1, Sources = Groups + 2;
    private readonly ErrorPropagation propagation = new(Sources);
    private readonly double[][] excess = [.. Enumerable.Range(0, Sources).Select(_ => new double[grid.Count])];

    public void Enter(LocalVolSpan span) => propagation.Enter(span);

    /// <summary>Takes in a step's end.</summary>
    /// <param name="step">The step.</param>
    /// <param name="replicates">What each found.</param>
    /// <param name="estimate">What the rates do in all.</param>
    /// <param name="pace">The step's <see cref="VariancePace"/>.</param>
    /// <param name="uncancelledTerm">The Gaussian term's size, were its parts all of one sign.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(
        TwoFactorStep step, ParticleReplicate[] replicates, RatesEstimate estimate, double pace, double uncancelledTerm)
    {
        var effect = estimate.AtEnd;
        foreach (var source in excess)
            Array.Clear(source);
        var weight = (double)Groups / replicates.Length;
        for (var k = 0; k < grid.Count; k++)
        {
            var perVariance = 1 / step.LocalVariance[k];
            var ownShare = pace + effect.Term[k] * perVariance;
            var ratesShare = Math.Min(1, Math.Max(Math.Abs(effect.Term[k]), uncancelledTerm) * perVariance);
            var liftShare = Math.Min(1, Math.Abs(effect.Lift[k]));
            excess[EffectSource][k] = step.EndMass[k] * (ratesShare + liftShare);

            // Where the floor binds, no error reaches the leverage.
            if (ownShare < RatesCorrection.Floor)
                continue;
            var extrapolated = twin.Extrapolation.Term[k] * perVariance - twin.Extrapolation.Lift[k] * ownShare;
            excess[ExtrapolationSource][k] = step.EndMass[k] * extrapolated;
            for (var r = 0; r < replicates.Length; r++)
            {
                var found = replicates[r].Remainder;
                excess[r % Groups][k] += weight * (found.Term[k] * perVariance - found.Lift[k] * ownShare);
            }
        }
        var shares = estimate.SpreadingShares(step, pace);
        propagation.Step(step.Time.Length, grid.At(step.Time.MiddleWidth), excess, shares);
    }

    public double[] Effect() => propagation.VolErrors(EffectSource);

    /// <summary>What extrapolating the twin's grids was worth in each vol.</summary>
    public double[] Extrapolation() => propagation.VolErrors(ExtrapolationSource);

    /// <summary>The standard error of the mean of the independent groups.</summary>
    public double[] Noise()
    {
        var groups = Enumerable.Range(0, Groups).Select(propagation.VolErrors).ToArray();
        double VarianceOfMean(int option) => groups.Select(group => group[option]).Variance() / Groups;
        double[] variances = [.. Enumerable.Range(0, groups[0].Length).Select(VarianceOfMean)];

        // Eight groups give a rough figure, so each strike pools its own with the expiry's.
        var pooled = variances.Average();
        return Array.ConvertAll(variances, variance => Math.Sqrt(0.5 * (variance + pooled)));
    }
}
