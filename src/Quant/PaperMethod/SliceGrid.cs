namespace LsvStream.Quant.PaperMethod;

/// <summary>
/// The strikes of one slice and the Gaussian kernel there, all in units of the forward (the paper's section 3.4).
/// </summary>
/// <param name="Strikes">A hyperbolic grid that is finest at the forward.</param>
/// <param name="Bandwidth">The kernel's standard deviation.</param>
/// <param name="Reach">The distance beyond which the kernel is dropped.</param>
internal sealed record SliceGrid(double[] Strikes, double Bandwidth, double Reach)
{
    public const int Count = 30;

    /// <summary>Strikes are about even within this share of their range from the forward.</summary>
    private const double Concentration = 0.05;

    /// <summary>The paper's η, T_min in years and power of N, from Silverman's rule.</summary>
    private const double Silverman = 1.5, ShortestTime = 0.25, CountPower = -0.2;

    /// <summary>The kernel is dropped where it falls below this.</summary>
    private const double Negligible = 1e-5;

    public static double[] StrikesFor(double deviation, ParticleOptions options)
    {
        double high = Math.Exp(options.Deviations * deviation);
        double low = 1 / high;
        double scale = Concentration * (high - low);
        double first = Math.Asinh((low - 1) / scale);
        double last = Math.Asinh((high - 1) / scale);
        return [.. Enumerable.Range(0, Count)
            .Select(j => 1 + scale * Math.Sinh(double.Lerp(first, last, j / (Count - 1.0))))];
    }

    /// <summary>
    /// With h = η S₀ σ(S₀, T) √max(T, T_min) N^(−1/5), where <paramref name="spot"/> is S₀ over the forward.
    /// </summary>
    public static SliceGrid Of(double time, double deviation, double spot, double localVol, ParticleOptions options)
    {
        var deviationOfSpot = Silverman * spot * localVol * Math.Sqrt(Math.Max(time, ShortestTime));
        var bandwidth = deviationOfSpot * Math.Pow(options.Count, CountPower);
        var reach = bandwidth * Math.Sqrt(-2 * Math.Log(Negligible * Math.Sqrt(2 * Math.PI) * bandwidth));
        return new(StrikesFor(deviation, options), bandwidth, reach);
    }
}
