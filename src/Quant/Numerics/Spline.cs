using System.Runtime.CompilerServices;

namespace LsvStream.Quant.Numerics;

/// <summary>Resamples a natural cubic spline without allocating: a calibration does it for every slice.</summary>
internal static class Spline
{
    private const int MaxNodesOnStack = 512;

    /// <summary>
    /// Evaluates the curve through (<paramref name="x"/>, <paramref name="y"/>), flat outside, at the rising points
    /// <paramref name="at"/>, which <paramref name="result"/> may overwrite. It is made of straight lines unless
    /// <paramref name="cubic"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Resample(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> at, Span<double> result,
        bool cubic = true)
    {
        var curvature = x.Length <= MaxNodesOnStack ? stackalloc double[x.Length] : new double[x.Length];
        if (cubic)
            Curvatures(x, y, curvature);
        var right = 1;
        for (var i = 0; i < at.Length; i++)
        {
            var point = at[i];
            if (point <= x[0] || point >= x[^1])
            {
                result[i] = point <= x[0] ? y[0] : y[^1];
                continue;
            }
            while (x[right] < point)
                right++;
            result[i] = Between(x, y, curvature, right, point);
        }
    }

    /// <summary>The spline at a point between node <paramref name="right"/> and the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Between(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> curvature, int right, double point)
    {
        var width = x[right] - x[right - 1];
        var b = (point - x[right - 1]) / width;
        var a = 1 - b;
        var bend = a * b * ((1 + a) * curvature[right - 1] + (1 + b) * curvature[right]) * width * width * (1.0 / 6);
        return a * y[right - 1] + b * y[right] - bend;
    }

    /// <summary>The second derivative at each node, zero at both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Curvatures(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> curvature)
    {
        var upper = x.Length <= MaxNodesOnStack ? stackalloc double[x.Length] : new double[x.Length];
        curvature.Clear();
        for (var k = 1; k < x.Length - 1; k++)
        {
            var left = x[k] - x[k - 1];
            var right = x[k + 1] - x[k];
            var inversePivot = 1 / (2 * (left + right) - left * upper[k - 1]);
            upper[k] = right * inversePivot;
            var slopeChange = (y[k + 1] - y[k]) / right - (y[k] - y[k - 1]) / left;
            curvature[k] = (6 * slopeChange - left * curvature[k - 1]) * inversePivot;
        }
        for (var k = x.Length - 3; k > 0; k--)
            curvature[k] -= upper[k] * curvature[k + 1];
    }
}
