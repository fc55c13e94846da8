namespace LsvStream.Domain.Models;

/// <summary>A short rate's random part: dg = κ(θ − g) dt + ξ √g dW.</summary>
/// <param name="G0">The starting value.</param>
/// <param name="Kappa">The speed of mean reversion, a year.</param>
/// <param name="Theta">The long-run mean.</param>
/// <param name="Xi">The volatility.</param>
public sealed record CirParameters(double G0, double Kappa, double Theta, double Xi);

/// <summary>Correlations of the Brownian drivers. The variance is independent of both rates.</summary>
/// <param name="SpotDomestic">Spot with the domestic rate.</param>
/// <param name="SpotForeign">Spot with the foreign rate.</param>
/// <param name="DomesticForeign">The two rates.</param>
public sealed record Correlations(double SpotDomestic = 0, double SpotForeign = 0, double DomesticForeign = 0)
{
    internal static Correlations None { get; } = new();

    /// <summary>
    /// The 4 × 4 matrix is positive definite when the spot-variance correlation is smaller than this in size.
    /// </summary>
    internal double MaxSpotVariance
    {
        get
        {
            var explained = (SpotDomestic * SpotDomestic + SpotForeign * SpotForeign
                - 2 * SpotDomestic * SpotForeign * DomesticForeign) / (1 - DomesticForeign * DomesticForeign);
            return Math.Abs(DomesticForeign) < 1 && explained < 1 ? Math.Sqrt(1 - explained) : 0;
        }
    }
}
