namespace LsvStream.Quant.Backward.Stepping;

/// <summary>Lagrange's weights on the spot nodes around a point.</summary>
/// <param name="First">The first of those nodes.</param>
/// <param name="Weights">One for each.</param>
internal readonly record struct Interpolation(int First, double[] Weights)
{
    /// <summary>Enough that even the second derivative's error is of higher order than the grid's own.</summary>
    private const int Taps = 6;

    public static Interpolation At(double[] spots, double spot)
    {
        var found = Array.BinarySearch(spots, spot);
        var first = Math.Clamp((found >= 0 ? found : ~found) - Taps / 2, 0, spots.Length - Taps);
        var nodes = spots.AsSpan(first, Taps);
        var weights = new double[Taps];
        for (var tap = 0; tap < Taps; tap++)
        {
            weights[tap] = 1;
            for (var other = 0; other < Taps; other++)
                weights[tap] *= other == tap ? 1 : (spot - nodes[other]) / (nodes[tap] - nodes[other]);
        }
        return new(first, weights);
    }

    /// <summary>One lane's value at the point, for one variance node.</summary>
    public double Read(PooledTable table, int variance, int lane)
    {
        double sum = 0;
        for (var tap = 0; tap < Weights.Length; tap++)
            sum += Weights[tap] * table[First + tap][variance][lane];
        return sum;
    }
}
