using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Quant.Numerics;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.FokkerPlanck;

/// <summary>The variance direction of the ADI step.</summary>
/// <remarks>Its matrix is small and the same in every row, so its inverse beats transposing for a sweep.</remarks>
internal sealed class VarianceSweep(double[] x)
{
    /// <summary>Smaller entries would give denormal products, a hundred times slower on some processors.</summary>
    private const float Dust = 1e-12f;

    /// <summary>Rows multiplied at once, to keep the processor's multipliers busy.</summary>
    private const int RowsAtOnce = 4;

    private readonly Stencil[] slope = [.. x.Select((_, k) => Stencil.Slope(x, k))];
    private readonly Stencil[] curvature = [.. x.Select((_, k) => Stencil.Curvature(x, k))];
    private readonly float[] eliminated = new float[x.Length];

    // Row k says where the implicit step sends a unit of mass from node k.
    private readonly CellTable inverse = new(x.Length, x.Length);

    public RowRates Rates { get; } = new(x.Length);

    /// <summary>Sets up the generator reversion × (1 − x) ∂x + diffusion × x ∂xx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(double reversion, double diffusion, float theta)
    {
        for (var j = 0; j < x.Length; j++)
        {
            var drift = reversion * (1 - x[j]);
            var spread = diffusion * x[j];
            var toLower = drift * slope[j].Lower + spread * curvature[j].Lower;
            var toUpper = drift * slope[j].Upper + spread * curvature[j].Upper;
            Rates.Set(j, toLower, toUpper);
        }

        // Thomas's algorithm on the backward matrix, for all columns of the identity at once.
        var stride = x.Length / Count;
        CellView rows = inverse.Cells(), before = inverse.Cells(-x.Length), after = inverse.Cells(x.Length);
        inverse.Registers.Clear();
        for (var k = 0; k < x.Length; k++)
            inverse.Row(k)[k] = 1;
        for (var k = 0; k < x.Length; k++)
        {
            var down = theta * Rates.Down(k);
            var up = theta * Rates.Up(k);
            var pivot = 1 / (1 + down + up - down * (k > 0 ? eliminated[k - 1] : 0));
            eliminated[k] = up * pivot;
            for (var i = k * stride; i < (k + 1) * stride; i++)
                rows[i] = WithoutDust(MulAdd(All(down), before[i], rows[i]) * pivot);
        }
        for (var k = x.Length - 1; k >= 0; k--)
        {
            for (var i = k * stride; i < (k + 1) * stride; i++)
                rows[i] = WithoutDust(MulAdd(All(eliminated[k]), after[i], rows[i]));
        }
    }

    /// <summary>Sets <paramref name="result"/> to (I − θA₂)⁻¹ <paramref name="source"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(CellTable source, CellTable result, int rows)
    {
        var stride = x.Length / Count;
        CellView matrix = inverse.Cells(), output = result.Cells();

        // The last group of rows overlaps the one before.
        for (var next = 0; next < rows; next += RowsAtOnce)
        {
            var row = Math.Min(next, rows - RowsAtOnce);
            Span<float> r0 = source.Row(row), r1 = source.Row(row + 1)[..r0.Length];
            Span<float> r2 = source.Row(row + 2)[..r0.Length], r3 = source.Row(row + 3)[..r0.Length];
            for (var j = 0; j < stride; j++)
            {
                Floats s0 = default, s1 = default, s2 = default, s3 = default;
                for (int k = 0, at = j; k < r0.Length; k++, at += stride)
                {
                    var spread = matrix[at];
                    s0 = MulAdd(All(r0[k]), spread, s0);
                    s1 = MulAdd(All(r1[k]), spread, s1);
                    s2 = MulAdd(All(r2[k]), spread, s2);
                    s3 = MulAdd(All(r3[k]), spread, s3);
                }
                var i = row * stride + j;
                output[i] = s0;
                output[i + stride] = s1;
                output[i + 2 * stride] = s2;
                output[i + 3 * stride] = s3;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats WithoutDust(Floats value) =>
        Vector.ConditionalSelect(Vector.GreaterThan(Vector.Abs(value), All(Dust)), value, Floats.Zero);
}
