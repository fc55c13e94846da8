using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Simulation;

/// <summary>A leverage slice at evenly spaced y = ln(S/F), linear between and flat outside, for paths to look up.</summary>
internal sealed class LeverageTable
{
    private const int CellsOfAPublishedSlice = 512;

    // Intercept and slope of each cell, in the table's own coordinate.
    private readonly (float Intercept, float Slope)[] cells;
    private readonly double low, cellsPerUnit;

    /// <summary>Takes two or more <paramref name="values"/>, from y = <paramref name="low"/> to <paramref name="high"/>.</summary>
    public LeverageTable(double low, double high, ReadOnlySpan<double> values)
    {
        (this.low, cellsPerUnit) = (low, (values.Length - 1) / (high - low));
        cells = new (float, float)[values.Length];
        for (var k = 0; k < cells.Length; k++)
        {
            var slope = k + 1 < values.Length ? values[k + 1] - values[k] : 0;
            cells[k] = ((float)(values[k] - slope * k), (float)slope);
        }
    }

    private LeverageTable(LeverageTable other, double shift) =>
        (cells, low, cellsPerUnit) = (other.cells, other.low + shift, other.cellsPerUnit);

    /// <summary>A published slice as seen from a <paramref name="forward"/>.</summary>
    public static LeverageTable Of(LeverageSlice slice, LeverageInterpolation interpolation, double forward)
    {
        if (slice.Spots.Length == 1)
            return new(-1, 1, [slice.Values[0], slice.Values[0]]);
        double low = Math.Log(slice.Spots[0] / forward), high = Math.Log(slice.Spots[^1] / forward);
        Span<double> values = stackalloc double[CellsOfAPublishedSlice + 1];
        var growth = Math.Exp((high - low) / CellsOfAPublishedSlice);
        values[0] = slice.Spots[0];
        for (var k = 1; k < values.Length; k++)
            values[k] = values[k - 1] * growth;
        Spline.Resample(slice.Spots.AsSpan(), slice.Values.AsSpan(), values, values, interpolation == LeverageInterpolation.CubicSpline);
        return new(low, high, values);
    }

    /// <summary>The same function of spot, after ln F has risen by <paramref name="logGrowth"/>. It shares the cells.</summary>
    public LeverageTable AfterForwardMove(double logGrowth) => new(this, -logGrowth);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Floats[] logMoneyness, Floats[] leverage)
    {
        var table = cells;
        Floats origin = Lanes.All(low), scale = Lanes.All(cellsPerUnit), top = Lanes.All(table.Length - 1f);
        for (var i = 0; i < leverage.Length; i++)
            leverage[i] = Lanes.Position((logMoneyness[i] - origin) * scale, top);
        foreach (ref var value in leverage.Scalars())
        {
            ref var cell = ref table[float.ConvertToIntegerNative<int>(value)];
            value = float.MultiplyAddEstimate(cell.Slope, value, cell.Intercept);
        }
    }
}
