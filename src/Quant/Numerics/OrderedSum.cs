namespace LsvStream.Quant.Numerics;

/// <summary>Sums taken from first to last, so that their rounding is the same whatever the vector width.</summary>
internal static class OrderedSum
{
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }
}
