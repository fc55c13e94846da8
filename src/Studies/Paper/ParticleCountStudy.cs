using LsvStream.Quant.PaperMethod;
using MathNet.Numerics;
using static LsvStream.Studies.Paper.StudyTable;

namespace LsvStream.Studies.Paper;

/// <summary>
/// Algorithm 1's error against its particle count, with and without controls (the paper's sections 5.2 and 5.3).
/// </summary>
internal sealed class ParticleCountStudy(StudyMarket market, bool isStress)
{
    /// <summary>The paper's headline count, and a reach that shows what its three deviations cost.</summary>
    private const int Headline = 4000, WiderDeviations = 4;
    private const string Controlled = "controls", Plain = "plain", Wider = "controls (4 deviations)";

    // The count at which the paper's plain method matches its headline, and the errors in bp of both.
    private const int MatchingPlain = 2_500_000;
    private const double PrintedWorst = 3.2, PrintedMean = 1.2;

    // The paper's stress table, from 4,000 particles up.
    private static readonly double[] StressedPlain = [8.55, 4.4, 3.2, 2.55, 1.6];
    private static readonly double[] StressedControlled = [3.12, 1.65, 1.33, 1.33, 1.33];

    /// <summary>
    /// The count at which a power law through the plain method's errors reaches <paramref name="error"/>.
    /// </summary>
    public static double PlainCountFor(double error, (int Count, double Error)[] plain)
    {
        // Between the two runs that straddle it, or beyond them all by a line through the last three.
        var after = Array.FindIndex(plain, run => run.Error <= error);
        var near = (after < 0 ? plain.TakeLast(3) : plain.Skip(Math.Max(0, after - 1)).Take(2)).ToArray();
        double[] logCounts = [.. near.Select(run => Math.Log(run.Count))];
        double[] logErrors = [.. near.Select(run => Math.Log(run.Error))];
        var (level, slope) = Fit.Line(logCounts, logErrors);
        return slope < 0 ? Math.Exp((Math.Log(error) - level) / slope) : double.NaN;
    }

    public StudyResult Run(IProgress<double> progress)
    {
        var plan = market.Plan;
        var name = isStress ? "stress" : "convergence";
        var title = isStress ? "Error under stressed rates" : "Error against particle count";
        (string Method, ParticleOptions Options)[] cases =
        [
            .. Counts(plan.MostControlled).Select(count => (Controlled, market.Options(count, controls: true))),
            (Wider, market.Options(Headline, controls: true) with { Deviations = WiderDeviations }),
            .. Counts(isStress ? plan.MostPlainUnderStress : plan.MostPlain)
                .Select(count => (Plain, market.Options(count, controls: false))),
        ];
        var shares = new ProgressShares(progress, [.. cases.Select(run => plan.Paths + (double)run.Options.Count)]);
        var rows = cases.Select((run, k) => Measure(run.Method, run.Options, shares[k])).ToArray();
        var fast = Row.Of(
            "fast path", market.Paper.FastModel.Provenance!.Particles, [market.MeasureFast(market.Paper.FastModel)]);
        var plain = rows.Where(row => row.Method == Plain).Select(row => (row.Count, row.Mean)).ToArray();
        ChartLine Line(string label, string method, Func<Row, double> error) =>
            new(label, [.. rows.Where(row => row.Method == method).Select(row => ((double)row.Count, error(row)))]);
        return new(
            [
                new(name, $"{title}, in bp of vol on fresh paths",
                    ["method", "particles", "seeds", "worst", "mean", "noise", "paper worst", "paper mean",
                        "plain to match"],
                    [.. rows.Append(fast).Select(row => Cells(row, plain))]),
            ],
            [
                new(name, title, new("Particles", IsLogarithmic: true), new("Error, bp of vol", IsLogarithmic: true),
                [
                    Line("Plain, worst", Plain, row => row.Worst),
                    Line("Plain, mean", Plain, row => row.Mean),
                    Line("Controls, worst", Controlled, row => row.Worst),
                    Line("Controls, mean", Controlled, row => row.Mean),
                    new("Fast path, mean", [(plain[0].Count, fast.Mean), (plain[^1].Count, fast.Mean)],
                        IsReference: true),
                ]),
            ]);
    }

    private IEnumerable<int> Counts(int most) =>
        StudyPlan.Counts.Where(count => count <= most && (!isStress || count >= Headline));

    private Row Measure(string method, ParticleOptions options, IProgress<double> progress)
    {
        var seeds =
            Enumerable.Range(1, options is { Controls: true, Count: Headline } && !isStress ? market.Plan.Seeds : 1);
        return Row.Of(method, options.Count, [.. seeds.Select(
            seed => market.Measure(
                market.Particles(options with { Seed = seed }, seed == 1 ? progress : null), seed))]);
    }

    private string[] Cells(Row row, (int Count, double Error)[] plain)
    {
        var rung = StudyPlan.Counts.Count(count => count >= Headline && count < row.Count);
        (double? Worst, double? Mean) paper = (isStress, row.Method, row.Count) switch
        {
            (true, Plain, _) => (null, StressedPlain[rung]),
            (true, Controlled, _) => (null, StressedControlled[rung]),
            (false, Controlled, Headline) or (false, Plain, MatchingPlain) => (PrintedWorst, PrintedMean),
            _ => (null, null),
        };
        return
        [
            row.Method, $"{row.Count}", $"{row.Seeds}", Cell(row.Worst),
            Cell(row.Mean), Cell(row.Noise), Cell(paper.Worst), Cell(paper.Mean),
            row.Method == Controlled ? Cell(Math.Round(PlainCountFor(row.Mean, plain) / 100) * 100, 0) : "",
        ];
    }

    private sealed record Row(string Method, int Count, int Seeds, double Worst, double Mean, double Noise)
    {
        public static Row Of(string method, int count, FreshFit[] fits) =>
            new(method, count, fits.Length, fits.Average(fit => fit.WorstBp),
                fits.Average(fit => fit.MeanBp), fits.Average(fit => fit.NoiseBp));
    }
}
