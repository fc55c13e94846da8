using MathNet.Numerics.Statistics;

namespace LsvStream.Quant.Pricing.Sampling;

/// <summary>A simulated mean and its standard error.</summary>
internal readonly record struct Estimate(double Mean, double StandardError)
{
    /// <summary>From one unbiased value for each independent replicate.</summary>
    public static Estimate Of(double[] replicates)
    {
        var (mean, deviation) = ArrayStatistics.MeanStandardDeviation(replicates);
        return new(mean, deviation / Math.Sqrt(replicates.Length));
    }
}
