using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.PaperMethod;

/// <summary>The calibrated two-factor model at any time, which Algorithm 1 takes as given.</summary>
internal sealed class TwoFactorTwin(MoneynessGrid grid, TwoFactorSpan[] spans)
{
    private readonly TwoFactorStep[] steps = [.. spans.SelectMany(span => span.Steps)];

    public IReadOnlyList<LocalVolSpan> LocalVol { get; } = [.. spans.Select(span => span.LocalVol)];

    /// <summary>p²ᴰ = E[V | S] at rising strikes, in units of the forward.</summary>
    public double[] ConditionalVariance(double time, double[] strikes)
    {
        var step = Array.Find(steps, step => step.Time.End >= time) ?? steps[^1];
        var share = (time - step.Time.Start) / step.Time.Length;
        var values = Array.ConvertAll(strikes, Math.Log);
        var width = time > 0 ? step.Time.Part(step.Time.Start, time).EndWidth : step.Time.EndWidth;
        var variances = step.StartVariance.Zip(step.EndVariance, (start, end) => double.Lerp(start, end, share));
        Spline.Resample(grid.At(width), [.. variances.Select(variance => Math.Log(variance))], values, values);
        return Array.ConvertAll(values, Math.Exp);
    }
}
