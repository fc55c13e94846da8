using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Simulation;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Backward;

/// <summary>A leverage surface as a solver's step meets it: over all the slices that the step spans.</summary>
internal sealed class SlicedLeverage(LeverageSurface surface, double spot)
{
    private readonly double[] starts = [.. surface.Slices.Select(slice => slice.Time)];

    // Made when first read. Threads that race make equal tables.
    private readonly LeverageTable?[] tables = new LeverageTable?[surface.Slices.Length];

    /// <summary>The slice that holds at a time.</summary>
    public int SliceAt(double time)
    {
        var found = Array.BinarySearch(starts, time);
        return found >= 0 ? found : Math.Max(0, ~found - 1);
    }

    /// <summary>The root of the time average of α² at each node, which keeps the step's variance.</summary>
    /// <param name="span">The step.</param>
    /// <param name="nodes">The nodes, in the grid's coordinate.</param>
    /// <param name="scratch">As long as the nodes.</param>
    /// <param name="result">One value for each node.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RootMeanSquare(in GridSpan span, Floats[] nodes, Floats[] scratch, Floats[] result)
    {
        Array.Clear(result);
        for (var slice = SliceAt(span.Start); slice < starts.Length && starts[slice] < span.End; slice++)
        {
            var from = span.ShareAt(starts[slice]);
            var to = slice + 1 < starts.Length ? span.ShareAt(starts[slice + 1]) : 1;
            var origin = All(double.Lerp(span.StartOrigin, span.EndOrigin, 0.5 * (from + to)));
            for (var i = 0; i < scratch.Length; i++)
                scratch[i] = nodes[i] + origin;
            tables[slice] ??= LeverageTable.Of(surface.Slices[slice], surface.Interpolation, spot);
            tables[slice]!.Read(scratch, scratch);
            var weight = All(to - from);
            for (var i = 0; i < result.Length; i++)
                result[i] = MulAdd(scratch[i] * weight, scratch[i], result[i]);
        }
        for (var i = 0; i < result.Length; i++)
            result[i] = Sqrt(result[i]);
    }
}

/// <summary>A span of model time, and where the grid's origin lies at each end, as ln(S/S₀) of the model.</summary>
internal readonly record struct GridSpan(double Start, double End, double StartOrigin, double EndOrigin)
{
    public double Length => End - Start;

    /// <summary>How far through the span a time is, from 0 to 1.</summary>
    public double ShareAt(double time) => time <= Start ? 0 : time >= End ? 1 : (time - Start) / Length;
}
