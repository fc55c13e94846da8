using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Simulation;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Response;

/// <summary>The even cells of y over which one step's response to its leverage is gathered.</summary>
internal sealed class LeverageCells
{
    /// <summary>About three to each knot of a published slice, and a whole number of registers.</summary>
    public const int Cells = 128;

    /// <summary>A table by cell holds a figure for the leverage's level, and then one for its skew.</summary>
    public const int Width = 2 * Cells;

    private readonly double low, spacing;

    /// <summary>The derivatives in y of the level and the skew.</summary>
    private readonly float[] slopes = new float[Width];

    public LeverageCells(StepLeverage leverage)
    {
        // The two end cells lie where the leverage is flat, and take all that is beyond.
        spacing = (leverage.High - leverage.Low) / (Cells - 2);
        low = leverage.Low - 0.5 * spacing;
        Add(leverage, weight: 1 / spacing, slopes, offset: 0.5);
        Add(leverage, weight: -1 / spacing, slopes, offset: -0.5);
    }

    /// <summary>Adds a multiple of a leverage, read so many cells from each one's middle, to a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(StepLeverage leverage, double weight, Span<float> table, double offset = 0)
    {
        var points = new Floats[Cells / Count];
        for (var i = 0; i < points.Length; i++)
            points[i] = MulAdd(Floats.Indices + All(i * Count + offset), All(spacing), All(low));
        var level = new Floats[points.Length];
        var skew = new Floats[points.Length];
        leverage.Level.Read(points, level);
        leverage.Skew.Read(points, skew);
        for (var cell = 0; cell < Cells; cell++)
        {
            table[2 * cell] += (float)weight * level.Scalars()[cell];
            table[2 * cell + 1] += (float)weight * skew.Scalars()[cell];
        }
    }

    /// <summary>Finds each path's cell, and the derivatives in y of the level and the skew there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Locate(Floats[] logMoneyness, int[] cells, Span<float> levelSlopes, Span<float> skewSlopes)
    {
        var origin = All(low);
        var scale = All(1 / spacing);
        for (var i = 0; i < logMoneyness.Length; i++)
        {
            var nearest = Vector.Round(Position((logMoneyness[i] - origin) * scale, All(Cells - 1f)));
            Vector.ConvertToInt32Native(nearest).CopyTo(cells, i * Count);
        }
        var table = slopes;
        for (var path = 0; path < cells.Length; path++)
        {
            var first = 2 * cells[path];
            levelSlopes[path] = table[first];
            skewSlopes[path] = table[first + 1];
        }
    }
}
