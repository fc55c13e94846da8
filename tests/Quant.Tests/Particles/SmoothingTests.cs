using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Particles.Twin;
using MathNet.Numerics.LinearAlgebra.Double;

namespace LsvStream.Quant.Tests.Particles;

public sealed class SmoothingTests
{
    private static readonly MoneynessGrid Grid = new(24);

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-6)]
    public void The_density_smoother_minimises_its_stated_objective(double lambda)
    {
        var random = new Random(1);
        var z = Grid.Nodes;
        double[] mass = [.. z.Select((at, k) => Grid.Cells[k] * Black.Pdf(at / 2))];
        double[] noisy = [.. z.Select(at => Math.Sin(at) + random.NextDouble())];

        // The same least squares, a row to each square, by dense QR. The derivatives are divided differences.
        var design = new DenseMatrix(3 * z.Length, z.Length);
        var wanted = new DenseVector(3 * z.Length);
        for (var k = 0; k < z.Length; k++)
        {
            design[k, k] = Math.Sqrt(mass[k]);
            wanted[k] = Math.Sqrt(mass[k]) * noisy[k];
            for (var j = k - 1; j <= k + 1 && k > 0 && k < z.Length - 1; j++)
            {
                double[] others = [.. z[(k - 1)..(k + 2)].Where(at => at != z[j])];
                var scale = Math.Sqrt(lambda * Grid.Cells[k]) / ((z[j] - others[0]) * (z[j] - others[1]));
                var intoTail = Math.Max(0, Math.Abs(z[k]) - 2.5);
                design[z.Length + k, j] = 2 * scale;
                design[2 * z.Length + k, j] = 2 * intoTail * scale * (2 * z[k] - others[0] - others[1]);
            }
        }
        double[] values = [.. noisy.Zip(mass, (value, share) => value * share)];

        new DensitySmoother(Grid, lambda).Divide(values, mass);

        Assert.All(design.QR().Solve(wanted).Zip(values), both => Assert.Equal(both.First, both.Second, 1e-7));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(16)]
    public void The_ripple_filter_has_its_stated_gain(int wavelength)
    {
        const int centre = 48;
        double[] wave = [.. Enumerable.Range(-centre, 2 * centre).Select(k => Math.Cos(Math.Tau * k / wavelength))];

        RippleFilter.Apply(wave);

        Assert.Equal(1 - Math.Pow(1 - Math.Pow(Math.Cos(Math.PI / wavelength), 6), 3), wave[centre], 1e-12);
    }
}
