namespace LsvStream.Quant.Simulation;

/// <summary>The Cholesky rows of the two rates over one step, on the rows of <see cref="StepNormals"/>.</summary>
internal readonly struct RateLoadings
{
    /// <summary>Keeps the factor invertible when a correlation matrix is only just positive.</summary>
    private const float LeastOwnVariance = 1e-12f;

    public RateLoadings(Dynamics dynamics, double start, double end)
    {
        var correlation = dynamics.Correlation;
        var rho = (float)dynamics.Variance.Rho;
        var jensen = JensenGap.Ratio(dynamics, start, end);
        SpotOwn = Remainder(rho * rho);
        SpotForeign = (float)(jensen * correlation.SpotForeign);
        DomesticOnSpot = (float)(jensen * correlation.SpotDomestic) / SpotOwn;
        DomesticOwn = Remainder(DomesticOnSpot * DomesticOnSpot);
        ForeignOnSpot = SpotForeign / SpotOwn;
        ForeignOnDomestic = ((float)correlation.DomesticForeign - DomesticOnSpot * ForeignOnSpot) / DomesticOwn;
        ForeignOwn = Remainder(ForeignOnSpot * ForeignOnSpot + ForeignOnDomestic * ForeignOnDomestic);
    }

    /// <summary>√(1 − ρ²), spot's loading on the normal that the variance does not share.</summary>
    public float SpotOwn { get; }

    /// <summary>The step's whole correlation of spot with the foreign rate.</summary>
    public float SpotForeign { get; }

    public float DomesticOnSpot { get; }

    public float DomesticOwn { get; }

    public float ForeignOnSpot { get; }

    public float ForeignOnDomestic { get; }

    public float ForeignOwn { get; }

    private static float Remainder(float explained) => MathF.Sqrt(MathF.Max(LeastOwnVariance, 1 - explained));
}
