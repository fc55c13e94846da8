using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Valuation;

/// <summary>The moves of spot at which a payoff is valued for its delta and gamma.</summary>
/// <remarks>
/// In y = ln(S/F) a move of spot with the smile fixed by delta leaves the paths alone, so only the payoff is redone. Next to
/// a barrier the three points slide away from it, because the value has a kink there.
/// </remarks>
internal sealed class SpotStencil
{
    // As shares of the spread of ln S. The first makes a vanilla's gamma 0.2% too small. The second makes a digital's delta
    // up to 1% too small, and halves the noise in its gamma.
    private const double SmoothShare = 0.15, JumpShare = 0.25;
    private const double SmallestBump = 1e-4, LargestBump = 0.1;

    public SpotStencil(Payoff payoff, double deviation)
    {
        var (down, up) = payoff.Room;
        var share = payoff.HasJumps ? JumpShare : SmoothShare;
        var bump = Math.Min(Math.Clamp(share * deviation, SmallestBump, LargestBump), SmoothShare * (down + up) / 3);
        var centre = Math.Clamp(0, bump - down, up - bump);
        float[] points = [(float)(1 + centre), (float)(1 + centre - bump), (float)(1 + centre + bump)];
        Scales = centre == 0 ? points : [1, .. points];
    }

    /// <summary>Multiples of spot: first 1, and last the centre, lower and upper points.</summary>
    public float[] Scales { get; }

    /// <summary>The slope and curvature at today's spot of the parabola through the last three <paramref name="values"/>.</summary>
    public (double Delta, double Gamma) Greeks(ReadOnlySpan<double> values, double spot)
    {
        double centre = Scales[^3], lower = Scales[^2], upper = Scales[^1];
        if (!(lower < centre && centre < upper))
            return (0, 0);
        double left = (values[^3] - values[^2]) / (centre - lower), right = (values[^1] - values[^3]) / (upper - centre);
        var curvature = 2 * (right - left) / (upper - lower);
        return ((left + curvature * (1 - 0.5 * (lower + centre))) / spot, curvature / (spot * spot));
    }
}
