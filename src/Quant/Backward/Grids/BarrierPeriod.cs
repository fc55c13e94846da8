using LsvStream.Quant.Claims;
using Barrier = LsvStream.Quant.Claims.Barrier;

namespace LsvStream.Quant.Backward.Grids;

/// <summary>A part of a claim's life in which the same barriers are watched. Each has a grid of its own.</summary>
internal sealed record BarrierPeriod(double Start, double End, Barrier? Lower, Barrier? Upper)
{
    /// <summary>From now to the expiry, split wherever a window opens or closes.</summary>
    public static BarrierPeriod[] Of(Claim claim)
    {
        var expiry = claim.Settlement.Time;
        double?[] edges = [claim.Lower?.Opens, claim.Lower?.Closes, claim.Upper?.Opens, claim.Upper?.Closes];
        double[] times = [0, .. edges.OfType<double>().Where(time => time > 0 && time < expiry).Distinct().Order()];
        return [.. times.Select((start, k) => new BarrierPeriod(
            start,
            k + 1 < times.Length ? times[k + 1] : expiry,
            WatchedFrom(claim.Lower, start),
            WatchedFrom(claim.Upper, start)))];
    }

    /// <summary>How far ln S may fall from a spot before it touches.</summary>
    public double RoomBelow(double spot) => Lower is null ? double.PositiveInfinity : Math.Log(spot / Lower.Level);

    public double RoomAbove(double spot) => Upper is null ? double.PositiveInfinity : Math.Log(Upper.Level / spot);

    private static Barrier? WatchedFrom(Barrier? barrier, double time) =>
        barrier?.Opens <= time && time < barrier.Closes ? barrier : null;
}
