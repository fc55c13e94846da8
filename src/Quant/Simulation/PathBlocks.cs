namespace LsvStream.Quant.Simulation;

/// <summary>The variance of a block of paths. Several <see cref="SpotBlock"/>s may follow one.</summary>
internal sealed class VarianceBlock(int paths)
{
    /// <summary>V.</summary>
    public Floats[] Value { get; } = new Floats[paths / Lanes.Count];

    /// <summary>∫V dt over the latest step.</summary>
    public Floats[] Integral { get; } = new Floats[paths / Lanes.Count];

    /// <summary>V less its conditional mean over the latest step: a martingale increment.</summary>
    public Floats[] Innovation { get; } = new Floats[paths / Lanes.Count];

    /// <summary>∫√V dW over the latest step, where W drives spot: a martingale increment.</summary>
    public Floats[] SpotShock { get; } = new Floats[paths / Lanes.Count];

    /// <summary>The vol of variance over the latest step.</summary>
    public double Xi { get; set; }

    public void Reset(Dynamics dynamics) => Array.Fill(Value, Lanes.All(dynamics.Variance.V0));
}

/// <summary>Spot and the rates of a block of paths, each relative to today's curves.</summary>
internal sealed class SpotBlock(int paths)
{
    /// <summary>y = ln(S/F(t)).</summary>
    public Floats[] LogMoneyness { get; } = new Floats[paths / Lanes.Count];

    /// <summary>ln(D/P(0,t)): the path's domestic discount factor over the curve's.</summary>
    public Floats[] LogDiscount { get; } = new Floats[paths / Lanes.Count];

    /// <summary>The domestic factor g. The short rate is the curve's forward plus g less g's own forward.</summary>
    public Floats[] DomesticFactor { get; } = new Floats[paths / Lanes.Count];

    /// <summary>The foreign factor.</summary>
    public Floats[] ForeignFactor { get; } = new Floats[paths / Lanes.Count];

    /// <summary>The leverage used over the latest step, whose variance of ln S was its square times ∫V dt.</summary>
    public Floats[] Leverage { get; } = new Floats[paths / Lanes.Count];

    public void Reset(Dynamics dynamics)
    {
        Array.Clear(LogMoneyness);
        Array.Clear(LogDiscount);
        Array.Fill(DomesticFactor, Lanes.All(dynamics.DomesticRate.Mean(0)));
        Array.Fill(ForeignFactor, Lanes.All(dynamics.ForeignRate.Mean(0)));
    }
}

/// <summary>One step's independent standard normals for a block of paths.</summary>
internal sealed class StepNormals(int paths)
{
    public const int Factors = 4;

    /// <summary>A row a factor, in the order of the properties below.</summary>
    public Floats[][] Rows { get; } =
        [.. Enumerable.Range(0, Factors).Select(_ => new Floats[paths / Lanes.Count])];

    /// <summary>The part of spot's driver that the variance does not share.</summary>
    public Floats[] Spot => Rows[0];

    public Floats[] Variance => Rows[1];

    /// <summary>The part of the domestic rate's driver that spot does not share.</summary>
    public Floats[] Domestic => Rows[2];

    /// <summary>The part of the foreign rate's driver that nothing else shares.</summary>
    public Floats[] Foreign => Rows[3];
}
