using LsvStream.Quant.Pricing.Sampling;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>A Brownian bridge from 0 to 0 over one step, with unit variance for the whole step.</summary>
/// <remarks>
/// Lévy's construction halves the step again and again, with a draw for each midpoint. So an instant's value is the
/// same whichever others are observed. Two instants in one of the last cells share that cell's draw.
/// </remarks>
internal sealed class StepBridge(PathNoise noise)
{
    /// <summary>Half a day, in years: fixings are further apart, unless their days have next to no weight.</summary>
    private const double LongestCell = 0.5 / 365;

    /// <summary>Enough for a step of two months.</summary>
    private const int MaxHalvings = 7;

    private readonly Floats[] zero = PathBudget.NewRow();
    private readonly Floats[] result = PathBudget.NewRow();

    // The latest midpoint of each size of cell, and its cell: 1 is the step, and 2n and 2n + 1 are the halves of n.
    private readonly Floats[][] midpoints = [.. Enumerable.Range(0, MaxHalvings).Select(_ => PathBudget.NewRow())];
    private readonly int[] cells = new int[MaxHalvings];
    private int firstDraw;
    private int halvings;

    /// <summary>Starts the bridge of the step with this index and this length in years.</summary>
    public void Open(int step, double length)
    {
        firstDraw = step << (MaxHalvings + 1);
        halvings = Math.Clamp((int)Math.Ceiling(Math.Log2(length / LongestCell)), 0, MaxHalvings);
        Array.Clear(cells);
    }

    /// <summary>The bridge at a share of the step. The row is reused by the next call.</summary>
    public Floats[] At(double share)
    {
        if (share is <= 0 or >= 1)
            return zero;
        var left = zero;
        var right = zero;
        var cell = 1;
        var width = 1.0;
        for (var level = 0; level < halvings; level++)
        {
            if (cells[level] != cell)
                Draw(cell, width, 0.5, left, right, midpoints[level]);
            cells[level] = cell;
            width /= 2;
            var isInSecondHalf = share >= width;
            left = isInSecondHalf ? midpoints[level] : left;
            right = isInSecondHalf ? right : midpoints[level];
            share -= isInSecondHalf ? width : 0;
            cell = 2 * cell + (isInSecondHalf ? 1 : 0);
        }
        Draw(cell, width, share / width, left, right, result);
        return result;
    }

    /// <summary>At a share w of a cell, the variance about the line between its ends is w (1 − w) × width.</summary>
    private void Draw(int cell, double width, double share, Floats[] left, Floats[] right, Floats[] row) =>
        noise.Bridge(firstDraw + cell, left, right, share, Math.Sqrt(share * (1 - share) * width), row);
}
