using System.Runtime.CompilerServices;
using LsvStream.Quant.Backward.Stepping;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Backward.Response;

/// <summary>Differences along spot, on tables that hold a row of variances for each spot.</summary>
internal static class SpotDerivatives
{
    /// <summary>S ∂/∂S at cell <paramref name="k"/> of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Slope(this in SpotRow row, Floats[] table, int k, int width) =>
        MulAdd(row.SlopeDown, table[k - width] - table[k], row.SlopeUp * (table[k + width] - table[k]));

    /// <summary>½ S² ∂²/∂S².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Curvature(this in SpotRow row, Floats[] table, int k, int width) =>
        MulAdd(row.CurvatureDown, table[k - width] - table[k], row.CurvatureUp * (table[k + width] - table[k]));

    /// <summary>Adds the transpose of <see cref="Slope"/> to the inner rows of a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTransposedSlope(SpotRow[] rows, Floats[] source, Floats[] sum)
    {
        var width = source.Length / rows.Length;
        for (var i = 1; i < rows.Length - 1; i++)
        {
            Floats fromBelow = rows[i - 1].SlopeUp, fromAbove = rows[i + 1].SlopeDown;
            var leaving = rows[i].SlopeDown + rows[i].SlopeUp;
            for (var k = i * width; k < (i + 1) * width; k++)
                sum[k] += MulAdd(fromBelow, source[k - width], fromAbove * source[k + width]) - leaving * source[k];
        }
    }
}
