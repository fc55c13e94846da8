using System.Runtime.CompilerServices;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.Particles.Twin;

namespace LsvStream.Quant.Particles;

/// <summary>The rates' effect as the steps go by: the twin's, from its grids, and the particles' remainder.</summary>
internal sealed class RatesEstimate(MoneynessGrid grid, int particles)
{
    /// <summary>
    /// The smoothers' λ times the particle count, which keeps their bias under the noise at any count.
    /// </summary>
    private const double TermSmoothing = 1, LiftSmoothing = 2;

    private readonly DensitySmoother termSmoother = new(grid, TermSmoothing / particles);
    private readonly DensitySmoother liftSmoother = new(grid, LiftSmoothing / particles);
    private readonly RatesEffect atStart = new(grid.Count), remainder = new(grid.Count), smoothTwin = new(grid.Count);

    // The twin's effect a step ago, and how fast it then changed. Unlike the remainder, it has no noise to extrapolate.
    private readonly RatesEffect lastTwin = new(grid.Count), speed = new(grid.Count);

    /// <summary>At the end of the latest step.</summary>
    public RatesEffect AtEnd { get; } = new(grid.Count);

    /// <summary>The same with its ripples, by which to judge a slice.</summary>
    public RatesEffect Unfiltered { get; } = new(grid.Count);

    /// <summary>The effect expected in the middle of the next step, counting a share of the remainder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RatesEffect Predict(TimeStep next, double remainderShare)
    {
        var ahead = new RatesEffect(grid.Count);
        for (var k = 0; k < grid.Count; k++)
        {
            var term = double.Lerp(lastTwin.Term[k], AtEnd.Term[k], remainderShare);
            var lift = double.Lerp(lastTwin.Lift[k], AtEnd.Lift[k], remainderShare);
            ahead.Term[k] = term + 0.5 * next.Length * speed.Term[k];
            ahead.Lift[k] = lift + 0.5 * next.Length * speed.Lift[k];
        }
        return ahead;
    }

    /// <summary>Takes in the end of a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(TwoFactorStep step, TwinSolution twin, ParticleReplicate[] replicates)
    {
        AtEnd.CopyTo(atStart);
        Array.Clear(remainder.Term);
        Array.Clear(remainder.Lift);
        var share = 1.0 / replicates.Length;
        foreach (var replicate in replicates)
        {
            replicate.CompareWith(twin);
            for (var k = 0; k < grid.Count; k++)
            {
                remainder.Term[k] += share * replicate.Remainder.Term[k];
                remainder.Lift[k] += share * replicate.Remainder.Lift[k];
            }
        }
        termSmoother.Divide(remainder.Term, step.EndMass);
        liftSmoother.Divide(remainder.Lift, step.EndMass);
        twin.Effect.CopyTo(smoothTwin);
        RippleFilter.Apply(smoothTwin.Term);
        RippleFilter.Apply(smoothTwin.Lift);
        for (var k = 0; k < grid.Count; k++)
        {
            Unfiltered.Term[k] = twin.Effect.Term[k] + remainder.Term[k];
            Unfiltered.Lift[k] = (1 + twin.Effect.Lift[k]) * (1 + remainder.Lift[k]) - 1;
            AtEnd.Term[k] = smoothTwin.Term[k] + remainder.Term[k];
            AtEnd.Lift[k] = (1 + smoothTwin.Lift[k]) * (1 + remainder.Lift[k]) - 1;
            speed.Term[k] = (smoothTwin.Term[k] - lastTwin.Term[k]) / step.Time.Length;
            speed.Lift[k] = (smoothTwin.Lift[k] - lastTwin.Lift[k]) / step.Time.Length;
        }
        smoothTwin.CopyTo(lastTwin);
    }

    /// <summary>At each node, the share of σ² by which an error in the marginal spreads.</summary>
    /// <remarks>The remainder is divided by Dupire's density and not the model's, so it spreads none.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] SpreadingShares(TwoFactorStep step, double pace)
    {
        var shares = new double[grid.Count];
        for (var k = 0; k < shares.Length; k++)
        {
            var ownShare = Math.Max(RatesCorrection.Floor, pace + AtEnd.Term[k] / step.LocalVariance[k]);
            shares[k] = Math.Max(RatesCorrection.Floor, ownShare - lastTwin.Term[k] / step.LocalVariance[k]);
        }
        return shares;
    }

    /// <summary>The effect in the middle of the latest step, as it is published.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RatesEffect InMiddle(TwoFactorStep step)
    {
        var middle = new RatesEffect(grid.Count);
        for (var k = 0; k < grid.Count; k++)
        {
            var added = 0.5 * (atStart.Lift[k] * step.StartVariance[k] + AtEnd.Lift[k] * step.EndVariance[k]);
            middle.Term[k] = 0.5 * (atStart.Term[k] + AtEnd.Term[k]);
            middle.Lift[k] = added / step.MiddleVariance(k);
        }
        return middle;
    }
}
