using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Leverage;

/// <summary>Turns a function on the moneyness grid into a published slice in spot, in few digits.</summary>
internal sealed class SliceWriter
{
    /// <summary>Slices are flat beyond this many widths from the forward.</summary>
    public const double Reach = 9;

    /// <summary>Significant digits: rounding then moves a vol by under a hundredth of a basis point.</summary>
    private const int SpotDigits = 7, ValueDigits = 5;

    /// <summary>A slice whose last spot is within this multiple of its first needs more digits to part them.</summary>
    private const double NarrowRange = 1.01;
    private const int NarrowSpotDigits = 10;

    /// <summary>A spline in spot loses accuracy when its nodes are further apart than this in ln S.</summary>
    private const double WidestGap = 0.3;

    /// <summary>Beyond <see cref="TailStart"/> widths only ringing matters, which starts at this gap in ln S.</summary>
    private const double WidestTailGap = 0.6, TailStart = 4;

    /// <summary>Larger powers of ten are not exact in a double.</summary>
    private const double LargestScale = 1e21;

    private readonly MoneynessGrid grid;

    public SliceWriter(MoneynessGrid grid)
    {
        this.grid = grid;
        First = Array.FindIndex(grid.Nodes, z => z >= -Reach);
        Count = grid.Count - 2 * First;
    }

    /// <summary>The first node of the grid that is published.</summary>
    public int First { get; }

    /// <summary>How many nodes of the grid are published.</summary>
    public int Count { get; }

    /// <summary>A slice from <paramref name="start"/> on, of values that lie at y = z × width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LeverageSlice Write(double start, double width, double forward, ReadOnlySpan<double> values)
    {
        var z = grid.Nodes.AsSpan(First, Count);
        double[] spots, published;
        if (Parts(z[^2], z[^1], width) == 1)
        {
            spots = z.ToArray();
            published = values.Slice(First, Count).ToArray();
        }
        else
        {
            spots = Subdivided(z, width);
            var logValues = new double[spots.Length];
            Spline.Resample(grid.Nodes, Array.ConvertAll(values.ToArray(), Math.Log), spots, logValues);
            published = Array.ConvertAll(logValues, Math.Exp);
        }
        var logForward = Math.Log(forward);
        for (var k = 0; k < spots.Length; k++)
            spots[k] = logForward + spots[k] * width;
        Exponentials.Apply(spots);
        return Rounded(start, spots, published);
    }

    /// <summary>A slice that takes over both arrays, rounded to the digits that matter.</summary>
    public static LeverageSlice Rounded(double start, double[] spots, double[] values)
    {
        Round(spots, spots[^1] < NarrowRange * spots[0] ? NarrowSpotDigits : SpotDigits);
        Round(values, ValueDigits);
        return new(
            start,
            ImmutableCollectionsMarshal.AsImmutableArray(spots),
            ImmutableCollectionsMarshal.AsImmutableArray(values));
    }

    /// <summary>How many nodes a slice of this <paramref name="width"/> has.</summary>
    public int NodeCount(double width) => Subdivided(grid.Nodes.AsSpan(First, Count), width).Length;

    private static double Parts(double left, double right, double width) =>
        Math.Ceiling((right - left) * width / (Math.Abs(left + right) > 2 * TailStart ? WidestTailGap : WidestGap));

    private static double[] Subdivided(ReadOnlySpan<double> z, double width)
    {
        List<double> nodes = [z[0]];
        for (var k = 1; k < z.Length; k++)
        {
            var parts = Parts(z[k - 1], z[k], width);
            for (var part = 1; part <= parts; part++)
                nodes.Add(double.Lerp(z[k - 1], z[k], part / parts));
        }
        return [.. nodes];
    }

    /// <summary>Rounds to significant digits, by powers of ten that are exact, so that the JSON is short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Round(Span<double> values, int digits)
    {
        var low = Math.Pow(10, digits - 1);
        var high = 10 * low;
        var scale = low;
        foreach (ref var value in values)
        {
            while (value * scale >= high && scale > 1)
                scale /= 10;
            while (value * scale < low && scale < LargestScale)
                scale *= 10;
            value = Math.Round(value * scale) / scale;
        }
    }
}
