using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;

namespace LsvStream.Quant.Particles;

/// <summary>
/// Spreads a span's local variance over its steps, so that it keeps up with the rates' growing share.
/// </summary>
/// <remarks>
/// Dupire's σ²(y) is constant between expiries while the rates' term grows, so the leverage could reach its floor late
/// in a span that has variance to spare early on. σ²(y) g(t) gives the same prices at the expiry for any pace g whose
/// mean is 1, since it is a change of time. This one keeps what the rates leave constant where that is least.
/// </remarks>
internal static class VariancePace
{
    /// <summary>The pace sets in, from nothing to in full, as the rates take these shares of the least σ².</summary>
    private const double FirstShare = 0.6, FullShare = 0.9;

    /// <summary>The least σ² is sought within this |z|, which holds the quoted strikes.</summary>
    private const double Reach = 2;

    private const double SlowestPace = 0.25;

    /// <summary>g for each step of the span, given the Gaussian rates term over each.</summary>
    public static double[] Of(TwoFactorSpan span, MoneynessGrid grid, double[] terms)
    {
        var least = span.Steps[^1].LocalVariance.Where((_, k) => Math.Abs(grid.Nodes[k]) <= Reach).Min();
        var years = span.Steps[^1].Time.End - span.Steps[0].Time.Start;
        var mean = span.Steps.Zip(terms, (step, term) => step.Time.Length * term).Sum() / years;
        var need = Math.Clamp((-terms.Min() / least - FirstShare) / (FullShare - FirstShare), 0, 1);
        var scale = Math.Max(Math.Max(least, -mean), (terms.Max() - mean) / (1 - SlowestPace));
        return Array.ConvertAll(terms, term => 1 + need * (mean - term) / scale);
    }
}
