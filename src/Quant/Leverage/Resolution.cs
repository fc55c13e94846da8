using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Quant.Leverage;

/// <summary>How fine the grids and time steps are. Each level is half as fine again as the one before.</summary>
internal readonly record struct Resolution(int Level)
{
    public const int FinestLevel = 3;

    // A document must stay under 900 kB, and its quotes and fit take up to 150 kB.
    private const int MaxLeverageBytes = 740_000, BytesPerSliceNode = 17, WarmStateBytesPerNode = 9;

    public int NodesASide => (int)(Knob.Of("NZ", 20) * Refinement);

    public int VarianceNodes => 8 * (int)Math.Round(Knob.Of("NV", 3) * Math.Sqrt(Refinement), MidpointRounding.AwayFromZero);

    private double Refinement => Math.Pow(1.5, Level);

    public static Resolution Coarsest(ExpiryTarget[] targets) => new((int)Knob.Of("LEVEL", 0));

    /// <summary>Whether this level exists and its model would stay within the limit on a document's size.</summary>
    public bool Fits(ExpiryTarget[] targets)
    {
        var (grid, bytes) = (new MoneynessGrid(NodesASide), 0);
        var writer = new SliceWriter(grid);
        for (var i = 0; i < targets.Length; i++)
        {
            foreach (var step in Steps(targets[i], i > 0 ? targets[i - 1] : null))
                bytes += BytesPerSliceNode * writer.NodeCount(step.MiddleWidth) + WarmStateBytesPerNode * grid.Count;
        }
        return Level <= FinestLevel && bytes <= MaxLeverageBytes;
    }

    /// <summary>The steps from the previous expiry to this one: even in √t, and the same whatever the vols.</summary>
    public TimeStep[] Steps(ExpiryTarget target, ExpiryTarget? previous)
    {
        var span = new TimeStep(previous?.Time ?? 0, target.Time, previous?.Width ?? 0, target.Width);
        double from = Math.Sqrt(span.Start), to = Math.Sqrt(span.End);
        var longestStep = Knob.Of("DT", 0.1) * Math.Max(1, Math.Sqrt(span.End / 5));
        var wanted = Math.Max(Knob.Of("NT", 12) * (1 - from / to), 2 * to * (to - from) / longestStep);
        var count = (int)Math.Ceiling(Refinement * Math.Max(2, wanted));

        // Times are short decimals, so that a published slice starts exactly where its step does.
        double Time(int k) => k == 0 ? span.Start : k == count ? span.End : Math.Round(Math.Pow(double.Lerp(from, to, (double)k / count), 2), 8);
        return [.. Enumerable.Range(0, count).Select(k => span.Part(Time(k), Time(k + 1)))];
    }
}
