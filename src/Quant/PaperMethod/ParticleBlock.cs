using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.PaperMethod;

/// <summary>Some of the particles: the four-factor system and, for the controls, two more on the same draws.</summary>
internal sealed class ParticleBlock
{
    /// <summary>With no leverage there is no quanto drift, which gives the foreign rate whose mean is known.</summary>
    private static readonly LeverageTable NoLeverage = new(-1, 1, [0, 0]);

    private readonly BrownianDraws draws;
    private readonly StepNormals normals;

    public ParticleBlock(Dynamics dynamics, BridgePlan plan, ParticleOptions options, int first, int count)
    {
        draws = new(plan, count);
        normals = new(count);
        Variance = new(count);
        Hybrid = new(count);
        Twin = options.Controls ? new(count) : null;
        Unadjusted = options.Controls ? new(count) : null;
        draws.Start(options.Seed, 0, first);
        Variance.Reset(dynamics);
        Hybrid.Reset(dynamics);
        Twin?.Reset(dynamics);
        Unadjusted?.Reset(dynamics);
    }

    public VarianceBlock Variance { get; }

    public SpotBlock Hybrid { get; }

    /// <summary>The two-factor system; null without controls.</summary>
    public SpotBlock? Twin { get; }

    /// <summary>Holds the foreign rate without its quanto drift; null without controls.</summary>
    public SpotBlock? Unadjusted { get; }

    public void Advance(SdeStep hybrid, LeverageTable leverage, SdeStep twoFactor, LeverageTable twinLeverage)
    {
        draws.Next(normals);
        hybrid.AdvanceVariance(Variance, normals);
        hybrid.AdvanceSpot(Hybrid, Variance, leverage, normals);
        if (Twin is null || Unadjusted is null)
            return;
        twoFactor.AdvanceSpot(Twin, Variance, twinLeverage, normals);
        hybrid.AdvanceSpot(Unadjusted, Variance, NoLeverage, normals);
    }
}
