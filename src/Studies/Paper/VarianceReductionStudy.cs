using LsvStream.Quant.PaperMethod;
using static LsvStream.Studies.Paper.StudyTable;

namespace LsvStream.Studies.Paper;

/// <summary>The variance reduction factors of Algorithm 1's three controlled estimators, against time.</summary>
internal static class VarianceReductionStudy
{
    private const string Title = "Variance reduction factor, median over strikes";

    public static StudyResult Run(StudyMarket market, IProgress<double> progress)
    {
        var factors = market.Particles(market.Options(market.Plan.MostControlled, controls: true), progress).Reductions;
        string[] columns = ["years", "conditional variance", "X1", "X2"];
        static string[] Cells(VarianceReduction at) =>
            [Cell(at.Time, 3), Cell(at.ConditionalVariance), Cell(at.Call), Cell(at.Digital)];
        ChartLine Line(string label, Func<VarianceReduction, double> factor) =>
            new(label,
                [.. factors.Where(at => at.Time >= market.Paper.Targets[0].Time).Select(at => (at.Time, factor(at)))]);
        return new(
            [
                new("reduction", Title, columns,
                    [.. market.Paper.Targets.Select(
                        target => Cells(factors.MinBy(at => Math.Abs(at.Time - target.Time))!))]),
                new("reduction-steps", Title, columns, [.. factors.Select(Cells)], IsLong: true),
            ],
            [
                new("reduction", Title, new("Years", true), new("Factor", true),
                    [Line("E[V | S]", at => at.ConditionalVariance), Line("X1", at => at.Call),
                        Line("X2", at => at.Digital)]),
            ]);
    }
}
