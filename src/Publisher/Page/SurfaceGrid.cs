using System.Collections.Immutable;
using LsvStream.Domain.Models;
using MathNet.Numerics.Interpolation;

namespace LsvStream.Publisher.Page;

/// <summary>
/// A function of spot and time, sampled for drawing. Rows are standard deviations from the forward and columns are
/// even in √t, so that an overnight smile and a ten-year one take comparable room.
/// </summary>
/// <param name="Times">Years, one a column.</param>
/// <param name="Deviations">ln(S/F) ÷ σ√t with σ the at-the-money vol, one a row.</param>
/// <param name="Spots">The spot level of each cell, by row.</param>
/// <param name="Values">The value of each cell, by row.</param>
internal sealed record SurfaceGrid(float[] Times, float[] Deviations, float[][] Spots, float[][] Values)
{
    private const int Columns = 64;
    private const int Rows = 41;
    private const double WidestDeviation = 2.5;

    /// <summary>Null when there are no slices.</summary>
    public static SurfaceGrid? Sample(ModelDocument model, LeverageSurface surface, double horizon)
    {
        if (surface.Slices.IsEmpty)
            return null;
        var times = Enumerable.Range(0, Columns).Select(i => horizon * Math.Pow((i + 0.5) / Columns, 2)).ToArray();
        var deviations = Enumerable.Range(0, Rows).Select(j => WidestDeviation * (2.0 * j / (Rows - 1) - 1)).ToArray();
        var columns = times
            .Select(time => new Column(
                model.Forward(time), AtmVol(model, time) * Math.Sqrt(time), SliceAt(surface, time)))
            .ToArray();
        var spots = deviations.Select(z => columns.Select(c => c.Forward * Math.Exp(z * c.Spread)).ToArray()).ToArray();
        return new(
            Short(times), Short(deviations), [.. spots.Select(Short)],
            [.. spots.Select(row => Short(row.Select((spot, i) => columns[i].Value(spot))))]);
    }

    private static Func<double, double> SliceAt(LeverageSurface surface, double time)
    {
        var slice = surface.Slices.LastOrDefault(slice => slice.Time <= time) ?? surface.Slices[0];
        return Interpolate(slice.Spots, slice.Values, surface.Interpolation);
    }

    private static double AtmVol(ModelDocument model, double time)
    {
        var atm = model.Fit.Quotes.GroupBy(quote => quote.Time).OrderBy(smile => smile.Key)
            .Select(smile => smile.MinBy(quote => Math.Abs(quote.Strike - model.Forward(smile.Key)))!).ToArray();
        if (atm.Length == 0)
            return Math.Sqrt(model.Variance.V0) * SliceAt(model.Leverage, time)(model.Forward(time));
        ImmutableArray<double> times = [.. atm.Select(quote => quote.Time)];
        return Interpolate(times, [.. atm.Select(quote => quote.MarketVol)], LeverageInterpolation.Linear)(time);
    }

    private static Func<double, double> Interpolate(
        ImmutableArray<double> x, ImmutableArray<double> y, LeverageInterpolation rule)
    {
        if (x.Length == 1)
            return _ => y[0];
        IInterpolation curve = rule == LeverageInterpolation.Linear
            ? LinearSpline.InterpolateSorted([.. x], [.. y])
            : CubicSpline.InterpolateNaturalSorted([.. x], [.. y]);
        return at => curve.Interpolate(Math.Clamp(at, x[0], x[^1]));
    }

    /// <summary>Single precision halves the JSON and is more than a picture shows.</summary>
    private static float[] Short(IEnumerable<double> values) => [.. values.Select(value => (float)value)];

    /// <summary>One time's forward, standard deviation of log spot, and function of spot.</summary>
    private sealed record Column(double Forward, double Spread, Func<double, double> Value);
}
