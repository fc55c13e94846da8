using System.Runtime.CompilerServices;
using LsvStream.Quant.Backward.Response;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Simulation;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Response;

/// <summary>One of the variance's parameters, moved both ways. Shared by all threads.</summary>
/// <remarks>
/// Near zero a path of the variance has no useful derivative. A move one way would leave a bias of the mean square of
/// what it does to spot, which is the same both ways and so cancels here.
/// </remarks>
/// <param name="Parameter">Its place in a <see cref="VarianceVector"/>.</param>
/// <param name="Gap">Its upper value less its lower.</param>
/// <param name="Up">The steps with the upper value.</param>
/// <param name="Down">Those with the lower.</param>
internal sealed record VarianceMove(int Parameter, double Gap, MovedVariance Up, MovedVariance Down)
{
    /// <summary>Of the parameter's scale. A shorter move is noisier.</summary>
    private const double Bump = 0.05;

    /// <summary>One for each parameter that can move.</summary>
    public static VarianceMove[] Of(ModelSteps model)
    {
        VarianceMove Move(int index, double by) => new(index, 2 * by, new(model, index, by), new(model, index, -by));
        var scales = VarianceVector.Scales(model.Dynamics.Variance);
        return [.. scales.Index().Where(scale => scale.Item > 0).Select(scale => Move(scale.Index, Bump * scale.Item))];
    }
}

/// <summary>The steps of a model's variance with one parameter moved.</summary>
internal sealed class MovedVariance
{
    /// <summary>Where the rates explain nearly all of spot's own noise, a full correction would be all noise.</summary>
    private const float MostLoading = 5;

    private readonly ModelSteps unmoved;
    private readonly Dynamics dynamics;
    private readonly SdeStep[] steps;

    public MovedVariance(ModelSteps model, int parameter, double by)
    {
        unmoved = model;
        dynamics = model.Dynamics with { Variance = VarianceVector.Moved(model.Dynamics.Variance, parameter, by) };
        steps = [.. model.Times.Zip(model.Times.Skip(1), (start, end) => new SdeStep(dynamics, start, end))];
    }

    /// <summary>Steps a variance on the unmoved paths' normals. The first step starts it afresh.</summary>
    public void Advance(int step, VarianceBlock block, StepNormals normals, StepNormals scratch)
    {
        if (step == 0)
            block.Reset(dynamics);
        var change = 1 - unmoved.Loadings(step).SpotOwn / steps[step].Loadings.SpotOwn;
        if (change != 0)
            KeepRateCorrelations(unmoved.Loadings(step), change, normals, scratch);
        steps[step].AdvanceVariance(block, change != 0 ? scratch : normals);
    }

    /// <summary>
    /// A move of ρ changes spot's loading on its own normal by a share. The rates' paths stand, so the change goes
    /// along the one mix of the three normals that neither rate sees, and their covariances with spot stand too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KeepRateCorrelations(RateLoadings rates, float change, StepNormals normals, StepNormals result)
    {
        var domestic = -rates.DomesticOnSpot / rates.DomesticOwn;
        var foreign = -(rates.ForeignOnSpot + rates.ForeignOnDomestic * domestic) / rates.ForeignOwn;
        var onDomestic = All(change * Math.Clamp(domestic, -MostLoading, MostLoading));
        var onForeign = All(change * Math.Clamp(foreign, -MostLoading, MostLoading));
        normals.Variance.CopyTo(result.Variance, 0);
        for (var i = 0; i < result.Spot.Length; i++)
        {
            var withDomestic = MulAdd(onDomestic, normals.Domestic[i], normals.Spot[i]);
            result.Spot[i] = MulAdd(onForeign, normals.Foreign[i], withDomestic);
        }
    }
}
