using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Numerics;
using static LsvStream.Studies.Paper.StudyTable;

namespace LsvStream.Studies.Paper;

/// <summary>The <c>fem</c> solver beside the <c>adi</c> one: their fits, and the gap between their leverages.</summary>
internal static class SolverStudy
{
    private const int Samples = 41;
    private const double FirstMonth = 1.0 / 12;

    public static StudyResult Run(StudyMarket market, IProgress<double> progress)
    {
        var solved = new[] { SolverKind.Adi, SolverKind.Fem }.Select((solver, k) =>
        {
            var started = market.Clock.GetTimestamp();
            var model = market.Fast(settings => settings with { Solver = solver });
            var seconds = market.Clock.GetElapsedTime(started).TotalSeconds;
            var fit = market.MeasureFast(model);
            progress.Report((k + 1) / 2.0);
            string[] cells =
                [solver == SolverKind.Adi ? "adi" : "fem", Cell(seconds), Cell(fit.WorstBp), Cell(fit.MeanBp),
                    Cell(fit.NoiseBp)];
            return (Model: model, Cells: cells);
        }).ToArray();
        var gaps = Gaps(solved[0].Model, solved[1].Model).Where(gap => gap.Time > FirstMonth).ToArray();
        var widest = 100 * gaps.Max(gap => gap.Gap);
        return new(
            [
                new("solvers",
                    "The two solvers: errors in bp of vol, and the largest leverage gap after the first month",
                    ["solver", "seconds", "worst", "mean", "noise", "gap to adi %"],
                    [[.. solved[0].Cells, ""], [.. solved[1].Cells, Cell(widest)]]),
            ],
            [
                new("solvers", "Largest gap between the fem and adi leverages within the quoted strikes",
                    new("Years", true), new("Gap, %"),
                    [new("fem against adi", [.. gaps.Select(gap => (gap.Time, 100 * gap.Gap))])]),
            ]);
    }

    /// <summary>
    /// The largest relative gap in the middle of each of the first model's slices, between the next expiry's outer
    /// strikes.
    /// </summary>
    private static (double Time, double Gap)[] Gaps(ModelDocument first, ModelDocument second)
    {
        var slices = first.Leverage.Slices;
        var smiles = first.Fit.Quotes.GroupBy(quote => quote.Time).ToArray();
        return [.. slices.Select((slice, k) =>
        {
            var time = 0.5 * (slice.Time + (k + 1 < slices.Length ? slices[k + 1].Time : smiles[^1].Key));
            var smile = smiles.First(quotes => quotes.Key >= time);
            double low = smile.Min(quote => quote.Strike);
            double high = smile.Max(quote => quote.Strike);
            double[] spots = [.. Enumerable.Range(0, Samples).Select(i => double.Lerp(low, high, i / (Samples - 1.0)))];
            return (time,
                Values(first, time, spots).Zip(Values(second, time, spots), (a, b) => Math.Abs(b / a - 1)).Max());
        })];
    }

    private static double[] Values(ModelDocument model, double time, double[] spots)
    {
        var slice = model.Leverage.Slices.Last(slice => slice.Time <= time);
        var values = new double[spots.Length];
        Spline.Resample(slice.Spots.AsSpan(), slice.Values.AsSpan(), spots, values,
            model.Leverage.Interpolation == LeverageInterpolation.CubicSpline);
        return values;
    }
}
