using LsvStream.Quant.Backward.Grids;

namespace LsvStream.Quant.Backward.Valuing;

/// <summary>The moves of ln S₀ at which a claim is solved again for its delta and gamma.</summary>
/// <remarks>
/// The Greeks hold the smile by delta, so the leverage moves with spot. They are therefore not the slopes along one
/// solution's own grid, which would hold the leverage by strike.
/// </remarks>
internal sealed class SpotMoves
{
    // As shares of the distance over which the value bends. Each leaves an error of about 0.1% in delta. Without a
    // barrier a move must span about a cell, or a digital's gamma would feel where in its cell the strike lies.
    private const double OpenShare = 0.1, BarrierShare = 0.06, NearBarrierShare = 0.02;

    /// <summary>
    /// A window about to open or close sharpens the value, but shorter moves would drown in rounding.
    /// </summary>
    private const double LeastBend = 0.2;

    /// <summary>Three points on one side of a barrier would leave gamma with an error of first order.</summary>
    private static readonly SpotMoves Central = new([-1, 1], [-0.5, 0.5], [1, 1]);
    private static readonly SpotMoves OneSided = new([1, 2, 3], [3, -1.5, 1.0 / 3], [-5, 4, -1]);

    private readonly double[] slopeWeights, curvatureWeights;

    private SpotMoves(double[] moves, double[] slopeWeights, double[] curvatureWeights)
    {
        Moves = moves;
        this.slopeWeights = slopeWeights;
        this.curvatureWeights = curvatureWeights;
    }

    public static SpotMoves None { get; } = new([], [], []);

    public double[] Moves { get; }

    public static SpotMoves For(ClaimDomain domain, bool isNearBarrier)
    {
        if (!domain.Claim.HasBarrier)
            return Central.Scaled(OpenShare * domain.Deviation);
        var now = domain.Periods[0];
        var below = now.RoomBelow(domain.Model.Spot);
        var above = now.RoomAbove(domain.Model.Spot);
        var bend = domain.Deviation * Math.Max(LeastBend, Math.Sqrt(now.End / domain.Expiry));
        var move = (isNearBarrier ? NearBarrierShare : BarrierShare) * Math.Min(bend, (below + above) / Math.PI);
        return Math.Min(below, above) > 2 * move ? Central.Scaled(move) : OneSided.Scaled(below < above ? move : -move);
    }

    /// <summary>The first derivative in ln S₀, given each move's change in value.</summary>
    public double Slope(double[] changes) => changes.Select((change, k) => change * slopeWeights[k]).Sum();

    /// <summary>The second derivative in ln S₀.</summary>
    public double Curvature(double[] changes) => changes.Select((change, k) => change * curvatureWeights[k]).Sum();

    private SpotMoves Scaled(double step) => new(
        Array.ConvertAll(Moves, move => move * step),
        Array.ConvertAll(slopeWeights, weight => weight / step),
        Array.ConvertAll(curvatureWeights, weight => weight / (step * step)));
}
