using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Valuation;

/// <summary>The moves of spot at which a payoff is valued for its delta and gamma.</summary>
/// <remarks>
/// In y = ln(S/F) a move of spot with the smile fixed by delta leaves the paths alone, so only the payoff is redone.
/// Next to a barrier the three points slide away from it, because the value has a kink there.
/// </remarks>
/// <param name="Scales">Multiples of spot: first 1, and last the centre, lower and upper points.</param>
internal sealed record SpotStencil(float[] Scales)
{
    /// <summary>A share of the spread of ln S. It makes a vanilla's gamma 0.2% too small.</summary>
    private const double SmoothShare = 0.15;

    /// <summary>Where the payoff jumps. A digital's delta is then 1% too small, but its gamma half as noisy.</summary>
    private const double JumpShare = 0.25;

    // As shares of spot. Single precision cannot difference a smaller move, and a larger one is no derivative.
    private const double SmallestBump = 1e-4;
    private const double LargestBump = 0.1;

    /// <summary>The spread that two barriers leave to spot is about their distance over this.</summary>
    private const double DeviationsBetweenBarriers = 3;

    public static SpotStencil For(Payoff payoff, double deviation)
    {
        var room = payoff.Room;
        var usual = Math.Clamp((payoff.HasJumps ? JumpShare : SmoothShare) * deviation, SmallestBump, LargestBump);
        var bump = Math.Min(usual, SmoothShare * (room.Down + room.Up) / DeviationsBetweenBarriers);
        var centre = Math.Clamp(0, bump - room.Down, room.Up - bump);
        float[] points = [(float)(1 + centre), (float)(1 + centre - bump), (float)(1 + centre + bump)];
        return new(centre == 0 ? points : [1, .. points]);
    }

    /// <summary>The slope and curvature at today's spot of the parabola through the last three values.</summary>
    public SpotGreeks Greeks(ReadOnlySpan<double> values, double spot)
    {
        if (Scales is not [.., var centre, var lower, var upper] || !(lower < centre && centre < upper))
            return default;
        var left = (values[^3] - values[^2]) / ((double)centre - lower);
        var right = (values[^1] - values[^3]) / ((double)upper - centre);
        var curvature = 2 * (right - left) / ((double)upper - lower);
        var slope = left + curvature * (1 - 0.5 * ((double)lower + centre));
        return new(slope / spot, curvature / (spot * spot));
    }
}

internal readonly record struct SpotGreeks(double Delta, double Gamma);
