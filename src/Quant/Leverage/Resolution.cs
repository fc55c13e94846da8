using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Quant.Leverage;

/// <summary>How fine the grids and time steps are. Each level is half as fine again as the one before.</summary>
internal readonly record struct Resolution(int Level)
{
    public const int FinestLevel = 3;

    /// <summary>A document must stay under 900 kB; its curves, caps and recorded quotes get the rest.</summary>
    private const int MaxBytes = 780_000;

    /// <summary>What each part adds to a document's JSON.</summary>
    private const int BytesPerSliceNode = 19, WarmStateBytesPerNode = 9, BytesPerOption = 550;

    /// <summary>At level 0, which keeps ordinary markets within about a basis point.</summary>
    private const int CoarsestNodesASide = 24, CoarsestVarianceGroups = 3;

    /// <summary>Variance nodes come in whole 256-bit registers.</summary>
    private const int VarianceGroup = 8;

    private const double RefinementPerLevel = 1.5;

    /// <summary>Years. Longer steps go unstable; the limit grows with √t beyond <see cref="SettledAge"/>.</summary>
    private const double LongestStep = 0.1, SettledAge = 5;

    /// <summary>Steps, even in √t, that would lead from time zero to any expiry.</summary>
    private const int StepsFromZero = 12;

    /// <summary>
    /// The variance does most of its spreading in the first months, so a first expiry beyond a month (in years)
    /// gets more steps, up to this multiple.
    /// </summary>
    private const double Month = 0.08, MaxFirstSpanFactor = 3;

    private const int LeastSteps = 2;

    /// <summary>The density starts as a Gaussian, which holds for a few hours and a small share of an expiry.</summary>
    private const double GaussianYears = 3e-4, GaussianStepsPerExpiry = 100;

    /// <summary>Times are short decimals, so that a published slice starts exactly where its step does.</summary>
    private const int TimeDecimals = 9;

    public int NodesASide => (int)(CoarsestNodesASide * Refinement);

    public int VarianceNodes =>
        VarianceGroup * (int)Math.Round(CoarsestVarianceGroups * Math.Sqrt(Refinement), MidpointRounding.AwayFromZero);

    private double Refinement => Math.Pow(RefinementPerLevel, Level);

    /// <summary>Whether this level exists and its model would stay within the limit on a document's size.</summary>
    public bool Fits(ExpiryTarget[] targets)
    {
        var grid = new MoneynessGrid(NodesASide);
        var bytes = BytesPerOption * targets.Sum(target => target.Vols.Length);
        var writer = new SliceWriter(grid);
        for (var i = 0; i < targets.Length; i++)
        {
            foreach (var step in Steps(targets[i], i > 0 ? targets[i - 1] : null))
                bytes += BytesPerSliceNode * writer.NodeCount(step.MiddleWidth) + WarmStateBytesPerNode * grid.Count;
        }
        return Level <= FinestLevel && bytes <= MaxBytes;
    }

    /// <summary>The steps from the previous expiry to this one: even in √t, and the same whatever the vols.</summary>
    /// <remarks>They end on the rising <paramref name="breaks"/>, which do not change their number.</remarks>
    public TimeStep[] Steps(ExpiryTarget target, ExpiryTarget? previous, IEnumerable<double>? breaks = null)
    {
        var span = new TimeStep(previous?.Time ?? 0, target.Time, previous?.Width ?? 0, target.Width);
        var from = Math.Sqrt(span.Start);
        var to = Math.Sqrt(span.End);
        var longestStep = LongestStep * Math.Max(1, Math.Sqrt(span.End / SettledAge));
        var firstSpanFactor = previous is null ? Math.Clamp(Math.Sqrt(span.End / Month), 1, MaxFirstSpanFactor) : 1;
        var forAccuracy = StepsFromZero * firstSpanFactor * (1 - from / to);
        var forStability = 2 * to * (to - from) / longestStep;
        var count = (int)Math.Ceiling(Refinement * Math.Max(LeastSteps, Math.Max(forAccuracy, forStability)));
        var roots = Enumerable.Range(1, count - 1).Select(k => double.Lerp(from, to, (double)k / count));
        List<double> times = [.. roots.Select(root => Math.Pow(root, 2))];

        // No step may more than double the time, as the first two that are even in √t would.
        if (previous is null)
        {
            times.RemoveRange(0, 2);
            while (times[0] > Math.Min(GaussianYears, span.End / GaussianStepsPerExpiry) / Refinement)
                times.Insert(0, times[0] / 2);
        }
        double[] ends = [span.Start, .. times.Select(time => Math.Round(time, TimeDecimals)), span.End];
        ends = StepEnds.Through(ends, breaks ?? []);
        return [.. ends.Zip(ends.Skip(1), span.Part)];
    }
}
