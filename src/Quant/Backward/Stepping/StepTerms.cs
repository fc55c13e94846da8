using LsvStream.Quant.Backward.Grids;

namespace LsvStream.Quant.Backward.Stepping;

/// <summary>The current <see cref="GridStep"/> of every lane, with m = E[V] taken in.</summary>
internal struct StepTerms
{
    /// <summary>m dt.</summary>
    public Floats Variance;

    /// <summary>The weight of the implicit solves.</summary>
    public Floats Theta;

    public Floats Pull, Diffusion, Covariance;

    public Floats Drift, VolDrift, Spread;

    public Floats Persistence, SpotCovariance, SpotCovarianceTilt, Quanto;

    /// <summary>Whether spot is correlated with the rates in any lane.</summary>
    public readonly bool IsCorrelatedWithRates => (SpotCovariance | SpotCovarianceTilt | Quanto) != Floats.Zero;

    /// <summary>
    /// The θ that damps stiff modes fully, raised to in 't Hout and Mishra's bound at high correlation.
    /// </summary>
    public void SetTheta(int lane, double correlation) =>
        Theta.Set(lane, Math.Max(1 - Math.Sqrt(0.5), (1 + Math.Abs(correlation)) / 6));

    public void Load(int lane, in GridStep step)
    {
        var root = Math.Sqrt(step.Variance.Mean);
        Variance.Set(lane, step.Variance.Mean * step.Span.Length);
        Pull.Set(lane, step.Variance.Pull);
        Diffusion.Set(lane, step.Variance.Diffusion);
        Covariance.Set(lane, step.Variance.Covariance);
        Drift.Set(lane, step.Carry + step.Rates.Drift);
        VolDrift.Set(lane, root * step.Rates.VolDrift);
        Spread.Set(lane, step.Rates.Spread);
        Persistence.Set(lane, step.Rates.Persistence);
        SpotCovariance.Set(lane, root * step.Rates.SpotCovariance);
        SpotCovarianceTilt.Set(lane, root * step.Rates.SpotCovarianceTilt);
        Quanto.Set(lane, root * step.Rates.Quanto);
    }
}
