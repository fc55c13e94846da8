using LsvStream.Quant.LocalVol;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace LsvStream.Quant.Tests.LocalVol;

public sealed class DupireSystemTests
{
    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(10)]
    public void The_Chebyshev_series_gives_the_matrix_exponential(double years)
    {
        var grid = new DupireGrid(new ExpiryTarget(1, 0.1, [0], [0.1], 0, 1), null);
        var system = new DupireSystem(1);
        system.Use(grid);
        double[] inertia = [.. grid.Nodes.Select(y => 2 / (0.01 * (1.5 + Math.Sin(10 * y))))];
        for (var node = 0; node < inertia.Length; node++)
            system.Inertia.Slice(node * system.Lanes, system.Lanes).Fill(inertia[node]);

        var rise = system.Rise(new double[inertia.Length], years).ToArray();

        // M (2/σ²) w′ = D w + e₀ from w = 0 gives w = (e^(At) − 1) D⁻¹ e₀, here by A's eigenvectors.
        var inner = inertia.Length - 2;
        Matrix<double> Dense(Numerics.Stencil[] rows) => DenseMatrix.Create(inner, inner, (i, j) => (j - i) switch
        {
            -1 => rows[i + 1].Lower,
            0 => rows[i + 1].Diagonal,
            1 => rows[i + 1].Upper,
            _ => 0,
        });
        var stiffness = Dense(grid.Stiffness);
        var eigen = (Dense(grid.Mass) * DenseMatrix.OfDiagonalArray(inertia[1..^1])).Solve(stiffness).Evd();
        var steady = stiffness.Solve(DenseVector.Create(inner, i => i + 1 == grid.Centre ? 1 : 0));
        var growth = eigen.EigenValues.Map(value => Math.Exp(value.Real * years) - 1);
        var exact = eigen.EigenVectors * growth.PointwiseMultiply(eigen.EigenVectors.Solve(steady));
        Assert.All(exact.Index(), node =>
            Assert.Equal(node.Item, rise[(node.Index + 1) * system.Lanes], 2e-6 * exact.Maximum()));
    }
}
