using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Simulation;

/// <summary>A leverage slice at evenly spaced y = ln(S/F), linear between and flat outside.</summary>
internal sealed class LeverageTable
{
    /// <summary>Enough that straight lines between them move a vol by hundredths of a basis point.</summary>
    private const int CellsOfAPublishedSlice = 512;

    private readonly Line[] cells;
    private readonly double low, cellsPerUnit;

    /// <summary>Takes two or more values, from y = <paramref name="low"/> to <paramref name="high"/>.</summary>
    public LeverageTable(double low, double high, ReadOnlySpan<double> values)
    {
        this.low = low;
        cellsPerUnit = (values.Length - 1) / (high - low);
        cells = new Line[values.Length];
        for (var k = 0; k < cells.Length; k++)
        {
            var slope = k + 1 < values.Length ? values[k + 1] - values[k] : 0;
            cells[k] = new((float)(values[k] - slope * k), (float)slope);
        }
    }

    private LeverageTable(LeverageTable other, double shift)
    {
        cells = other.cells;
        low = other.low + shift;
        cellsPerUnit = other.cellsPerUnit;
    }

    /// <summary>A published slice as seen from a <paramref name="forward"/>.</summary>
    public static LeverageTable Of(LeverageSlice slice, LeverageInterpolation interpolation, double forward)
    {
        if (slice.Spots.Length == 1)
            return new(-1, 1, [slice.Values[0], slice.Values[0]]);
        var low = Math.Log(slice.Spots[0] / forward);
        var high = Math.Log(slice.Spots[^1] / forward);
        Span<double> values = stackalloc double[CellsOfAPublishedSlice + 1];
        var growth = Math.Exp((high - low) / CellsOfAPublishedSlice);
        values[0] = slice.Spots[0];
        for (var k = 1; k < values.Length; k++)
            values[k] = values[k - 1] * growth;
        var isCubic = interpolation == LeverageInterpolation.CubicSpline;
        Spline.Resample(slice.Spots.AsSpan(), slice.Values.AsSpan(), values, values, isCubic);
        return new(low, high, values);
    }

    /// <summary>The same function of spot, after ln F has risen by <paramref name="logGrowth"/>.</summary>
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

    /// <summary>One cell, as a function of the position in the table.</summary>
    private readonly record struct Line(float Intercept, float Slope);
}
