using System.Runtime.CompilerServices;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.PaperMethod;

/// <summary>
/// Orders particles by spot, to within narrow buckets, so that each sum visits only those that can count.
/// </summary>
internal sealed class SpotOrder(int capacity)
{
    /// <summary>Several to a strike, so that a sum visits few particles beyond its kernel.</summary>
    private const int Buckets = 256;

    private readonly int[] starts = new int[Buckets + 2], places = new int[capacity];
    private float low, scale;

    /// <summary>A counting sort. The first and last buckets take all that lie outside the grid's reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(ReadOnlySpan<float> spots, SliceGrid grid)
    {
        low = (float)(grid.Strikes[0] - grid.Reach);
        scale = (float)(Buckets / (grid.Strikes[^1] + grid.Reach - low));
        Array.Clear(starts);
        for (var i = 0; i < spots.Length; i++)
        {
            places[i] = Bucket(spots[i]);
            starts[places[i] + 2]++;
        }
        for (var bucket = 2; bucket < starts.Length; bucket++)
            starts[bucket] += starts[bucket - 1];
        for (var i = 0; i < spots.Length; i++)
            places[i] = starts[places[i] + 1]++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Arrange(ReadOnlySpan<float> values, Floats[] sorted)
    {
        var target = sorted.Scalars();
        for (var i = 0; i < values.Length; i++)
            target[places[i]] = values[i];
    }

    /// <summary>The registers of an arranged array that hold every particle with a spot between the two.</summary>
    public (int First, int End) Window(double from, double to) =>
        (starts[Bucket((float)from)] / Lanes.Count, (starts[Bucket((float)to) + 1] + Lanes.Count - 1) / Lanes.Count);

    private int Bucket(float spot) =>
        float.ConvertToIntegerNative<int>(float.MinNative(spot > low ? (spot - low) * scale : 0, Buckets - 1));
}
