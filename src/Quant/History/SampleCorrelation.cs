using MathNet.Numerics.Statistics;

namespace LsvStream.Quant.History;

/// <summary>A correlation found from a sample, with its standard error.</summary>
internal sealed record SampleCorrelation(double Value, double StandardError)
{
    // Fisher's error is (1 − ρ²) / √(n − 3).
    private const int LostDegrees = 3;

    /// <summary>Null if either series never moves.</summary>
    public static SampleCorrelation? Of(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        if (Standardised(first) is not { } xs || Standardised(second) is not { } ys)
            return null;
        var rho = Math.Clamp(xs.Zip(ys, (x, y) => x * y).Average(), -1, 1);
        // Markets have fat tails, so Fisher's error is only a floor under the spread of each point's influence,
        // x y − ρ (x² + y²) / 2.
        var influences = xs.Zip(ys, (x, y) => x * y - rho * (x * x + y * y) / 2);
        var spread = Math.Max(1 - rho * rho, influences.RootMeanSquare());
        return new(rho, spread / Math.Sqrt(xs.Length - LostDegrees));
    }

    private static double[]? Standardised(IReadOnlyList<double> values)
    {
        var mean = values.Average();
        var deviation = values.PopulationStandardDeviation();
        return deviation > 0 ? [.. values.Select(value => (value - mean) / deviation)] : null;
    }
}
