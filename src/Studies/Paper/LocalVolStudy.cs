using LsvStream.Quant.LocalVol;
using LsvStream.Quant.PaperMethod;
using static LsvStream.Studies.Paper.StudyTable;

namespace LsvStream.Studies.Paper;

/// <summary>
/// The paper's fixed-point update and target surface (appendix E) beside our Newton fit, on the same Dupire solver.
/// </summary>
internal static class LocalVolStudy
{
    private const int Timings = 5;
    private static readonly int[] Updates = [10, 20, 100];

    public static StudyResult Run(StudyMarket market, IProgress<double> progress)
    {
        var targets = market.Paper.Targets;
        double[][] quoted = [.. targets.Select(target => target.Vols)];
        double[][] surface = FixedPointLocalVol.TargetSurface(targets);
        string[] Row(string method, Func<double[][]> run, double[][] wanted)
        {
            var fastest = Enumerable.Range(0, Timings).Min(_ =>
            {
                var started = market.Clock.GetTimestamp();
                run();
                return market.Clock.GetElapsedTime(started).TotalMilliseconds;
            });
            var errors = run().Zip(wanted, (vols, aims) => vols.Zip(aims, (vol, aim) => 1e4 * Math.Abs(vol - aim)))
                .SelectMany(row => row).ToArray();
            return [method, Cell(errors.Max(), 4), Cell(errors.Average(), 4), Cell(fastest)];
        }
        static double[][] Vols(LocalVolSpan[] spans) => [.. spans.Select(span => span.ImpliedVols)];
        string[][] rows =
        [
            Row("newton", () => Vols(LocalVolSurface.Fit(targets)), quoted),
            .. Updates.Select(most =>
                Row($"fixed point ({most} updates)", () => Vols(FixedPointLocalVol.Fit(targets, surface, most)),
                    surface)),
            Row("target surface less market", () => FixedPointLocalVol.TargetSurface(targets), quoted),
        ];
        progress.Report(1);
        return new([new("local-vol", "Local vol: what each method leaves unfitted, in bp of vol",
            ["method", "worst", "mean", "milliseconds"], rows)], []);
    }
}
