namespace LsvStream.Quant.Backward.Rates;

/// <summary>How much the random rates matter up to an expiry, and how far their difference is from normal.</summary>
/// <param name="Variance">What they add to the variance of ln S by themselves.</param>
/// <param name="Share">That, with the size of their covariance with spot, as a share of the whole variance.</param>
/// <param name="Skewness">Of their difference.</param>
/// <param name="Kurtosis">The excess kurtosis of their difference.</param>
internal readonly record struct RateSummary(double Variance, double Share, double Skewness, double Kurtosis)
{
    /// <summary>
    /// The share of the expiry at which the rates weigh most in the higher moments of their integral.
    /// </summary>
    private const double TypicalShare = 0.6;

    /// <summary>The moments start as powers of time, which a single step would miss.</summary>
    private const int Steps = 5;

    /// <summary>About the excess kurtosis that they give ln S.</summary>
    public double KurtosisOfSpot => Math.Abs(Kurtosis) * Share * Share;

    public static RateSummary Of(BackwardModel model, double expiry)
    {
        if (!model.Dynamics.HasRates)
            return default;
        var moments = new RateMoments(model.Dynamics, expiry);
        var laws = Enumerable.Range(1, Steps).Select(k => moments.At(expiry * k / Steps)).ToArray();
        var typical = laws[(int)Math.Round(TypicalShare * Steps) - 1];
        var last = laws[^1];
        if (!(typical.Variance > 0 && last.IntegralVariance > 0))
            return default;
        var deviation = model.Spread.Typical(expiry);
        var covariance = 2 * Math.Abs(last.IntegralOnSpot) * deviation / Math.Sqrt(expiry);
        return new(
            last.IntegralVariance,
            (last.IntegralVariance + covariance) / (last.IntegralVariance + deviation * deviation),
            typical.ThirdCumulant / (typical.Variance * typical.Deviation),
            typical.FourthCumulant / (typical.Variance * typical.Variance));
    }
}
