using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Quant.Leverage;

/// <summary>How fine the grids and time steps are. Each level is half as fine again as the one before.</summary>
internal readonly record struct Resolution(int Level)
{
    public const int FinestLevel = 3;

    // A document must stay under 900 kB; its curves, caps and recorded quotes get the rest.
    private const int MaxBytes = 780_000, BytesPerSliceNode = 19, WarmStateBytesPerNode = 9, BytesPerOption = 550;

    public int NodesASide => (int)(24 * Refinement);

    public int VarianceNodes => 8 * (int)Math.Round(3 * Math.Sqrt(Refinement), MidpointRounding.AwayFromZero);

    private double Refinement => Math.Pow(1.5, Level);

    /// <summary>Whether this level exists and its model would stay within the limit on a document's size.</summary>
    public bool Fits(ExpiryTarget[] targets)
    {
        var (grid, bytes) = (new MoneynessGrid(NodesASide), BytesPerOption * targets.Sum(target => target.Vols.Length));
        var writer = new SliceWriter(grid);
        for (var i = 0; i < targets.Length; i++)
        {
            foreach (var step in Steps(targets[i], i > 0 ? targets[i - 1] : null))
                bytes += BytesPerSliceNode * writer.NodeCount(step.MiddleWidth) + WarmStateBytesPerNode * grid.Count;
        }
        return Level <= FinestLevel && bytes <= MaxBytes;
    }

    /// <summary>The steps from the previous expiry to this one: even in √t, and the same whatever the vols.</summary>
    public TimeStep[] Steps(ExpiryTarget target, ExpiryTarget? previous)
    {
        var span = new TimeStep(previous?.Time ?? 0, target.Time, previous?.Width ?? 0, target.Width);
        double from = Math.Sqrt(span.Start), to = Math.Sqrt(span.End);
        var longestStep = 0.1 * Math.Max(1, Math.Sqrt(span.End / 5));

        // The variance does most of its spreading in the first months, however far off the first expiry is.
        var density = 12 * (previous is null ? Math.Clamp(Math.Sqrt(span.End / 0.08), 1, 3) : 1);
        var wanted = Math.Max(density * (1 - from / to), 2 * to * (to - from) / longestStep);
        var count = (int)Math.Ceiling(Refinement * Math.Max(2, wanted));

        List<double> times = [.. Enumerable.Range(1, count - 1).Select(k => Math.Pow(double.Lerp(from, to, (double)k / count), 2))];

        // The density starts as a Gaussian, which holds only for the first hour or two; no step may more than double the time.
        if (previous is null)
        {
            times.RemoveRange(0, 2);
            while (times[0] > Math.Min(3e-4, span.End / 100) / Refinement)
                times.Insert(0, times[0] / 2);
        }

        // Times are short decimals, so that a published slice starts exactly where its step does.
        double[] ends = [span.Start, .. times.Select(time => Math.Round(time, 9)), span.End];
        return [.. ends.Zip(ends.Skip(1), span.Part)];
    }
}
