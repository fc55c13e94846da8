namespace LsvStream.Quant.PaperMethod;

/// <summary>The strikes of one slice and the Gaussian kernel there, all in units of the forward (the paper's section 3.4).</summary>
/// <param name="Strikes">A hyperbolic grid that is finest at the forward.</param>
/// <param name="Bandwidth">The kernel's standard deviation.</param>
/// <param name="Reach">The distance beyond which the kernel is dropped.</param>
internal sealed record SliceGrid(double[] Strikes, double Bandwidth, double Reach)
{
    public const int Count = 30;
    private const double Concentration = 0.05, Silverman = 1.5, ShortestTime = 0.25, Negligible = 1e-5;

    public static double[] StrikesFor(double deviation, ParticleOptions options)
    {
        double high = Math.Exp(options.Deviations * deviation), low = 1 / high, scale = Concentration * (high - low);
        double first = Math.Asinh((low - 1) / scale), last = Math.Asinh((high - 1) / scale);
        return [.. Enumerable.Range(0, Count).Select(j => 1 + scale * Math.Sinh(double.Lerp(first, last, j / (Count - 1.0))))];
    }

    /// <summary>With h = η S₀ σ(S₀, T) √max(T, T_min) N^(−1/5), where <paramref name="spot"/> is S₀ over the forward.</summary>
    public static SliceGrid Of(double time, double deviation, double spot, double localVol, ParticleOptions options)
    {
        var bandwidth = Silverman * spot * localVol * Math.Sqrt(Math.Max(time, ShortestTime)) * Math.Pow(options.Count, -0.2);
        var reach = bandwidth * Math.Sqrt(-2 * Math.Log(Negligible * Math.Sqrt(2 * Math.PI) * bandwidth));
        return new(StrikesFor(deviation, options), bandwidth, reach);
    }
}
