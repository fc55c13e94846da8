namespace LsvStream.Quant.Backward.Rates;

/// <summary>The law at one time of the rates' difference, and of X, its integral less the curves' own.</summary>
/// <param name="Variance">Of the difference.</param>
/// <param name="ThirdCumulant">Of the difference.</param>
/// <param name="FourthCumulant">Of the difference.</param>
/// <param name="IntegralMean">E[X], without the quanto drift.</param>
/// <param name="IntegralVariance">Var(X).</param>
/// <param name="IntegralOnSpot">The covariance of X with spot's Brownian motion.</param>
/// <param name="QuantoResponse">What the quanto drift adds to E[X] for each unit of spot vol.</param>
/// <param name="BondOnSpot">What the forward measure has taken from ln S for each unit of spot vol.</param>
/// <param name="SpotCovarianceTilt">
/// The integral of Cov(q, the difference), q being its covariance rate with spot.
/// </param>
/// <param name="BondOnDifference">The covariance of the difference with −ln of the bond to the expiry.</param>
internal readonly record struct RateLaw(
    double Variance,
    double ThirdCumulant,
    double FourthCumulant,
    double IntegralMean,
    double IntegralVariance,
    double IntegralOnSpot,
    double QuantoResponse,
    double BondOnSpot,
    double SpotCovarianceTilt,
    double BondOnDifference)
{
    public double Deviation => Math.Sqrt(Variance);
}
