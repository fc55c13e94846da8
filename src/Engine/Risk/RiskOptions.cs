using LsvStream.Quant.Pricing;

namespace LsvStream.Engine.Risk;

/// <summary>How <see cref="ModelCalibrator.Risk"/> works.</summary>
public sealed record RiskOptions
{
    /// <summary>Gives the paths and the seed for trades that are simulated.</summary>
    public Pricer Pricer { get; init; } = new();

    /// <summary>Whether to value each trade under the two other kinds of model too, at a cold start each.</summary>
    public bool CompareModels { get; init; }

    /// <summary>Is told the share of the work that is done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }
}
