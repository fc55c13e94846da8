using CSparse.Double;
using CSparse.Storage;
using LsvStream.Domain.Models;

namespace LsvStream.Quant.FiniteElements;

/// <summary>
/// The Fokker–Planck equation for p = φ z^(−β), as ∫z^β ṗv + a(p, v) = 0 (the paper's section 4, in y = ln(S/F)).
/// </summary>
/// <remarks>
/// a(p, v) = ∫ z^β [½z (α²p + ∂y(α²p)) ∂y v + (zG + (½ξ²(β + 1) − κθ) p) ∂z v], with G = ½ξ² ∂z p + κp + ρξ ∂y(αp).
/// ξ is the parameters' constant one. The term beside zG vanishes at the paper's β = 2κθ/ξ² − 1; β = 0 gives the plain
/// density. Zero flux is the natural condition on every side, and on z = 0 it is the paper's. The paper tests with v
/// where we test with z^β v, which conserves mass exactly. αp and α²p are interpolated at the nodes, so the matrices
/// are assembled once and a kink in α is never differentiated.
/// </remarks>
internal sealed class WeakForm
{
    private readonly int rows;
    private readonly double[] constant, linear, quadratic;

    public WeakForm(FemMesh mesh, HestonParameters heston, double beta)
    {
        const int Block = Triangle.Size * Triangle.Size;
        var triangles = mesh.Triangles().ToArray();
        var count = triangles.Length * Block;
        int[] tests = new int[count], trials = new int[count];
        double[] mass = new double[count], free = new double[count];
        double[] once = new double[count], twice = new double[count];
        var singular = PowerRule.Of(Triangle.VarianceOrder, beta);
        var diffusion = 0.5 * heston.Xi * heston.Xi;
        var leftover = diffusion * (beta + 1) - heston.Kappa * heston.Theta;
        foreach (var (t, triangle) in triangles.Index())
        {
            for (var k = 0; k < Block; k++)
            {
                tests[t * Block + k] = triangle.Node(k / Triangle.Size);
                trials[t * Block + k] = triangle.Node(k % Triangle.Size);
            }
            foreach (var (_, z, weight, basis) in triangle.Quadrature(beta, singular))
            {
                var entry = t * Block;
                foreach (var v in basis)
                {
                    foreach (var p in basis)
                    {
                        mass[entry] += weight * p.Value * v.Value;
                        var flux = z * (diffusion * p.ByZ + heston.Kappa * p.Value) + leftover * p.Value;
                        free[entry] += weight * flux * v.ByZ;
                        once[entry] += weight * z * heston.Rho * heston.Xi * p.ByY * v.ByZ;
                        twice[entry] += weight * 0.5 * z * (p.Value + p.ByY) * v.ByY;
                        entry++;
                    }
                }
            }
        }

        // Zeros are kept, so all four matrices share one pattern.
        CompressedColumnStorage<double> Sum(double[] values) => SparseMatrix.OfIndexed(
            new CoordinateStorage<double>(mesh.NodeCount, mesh.NodeCount, count, tests, trials, values));
        rows = mesh.Variances.Length;
        Mass = Sum(mass);
        constant = Sum(free).Values;
        linear = Sum(once).Values;
        quadratic = Sum(twice).Values;
    }

    public CompressedColumnStorage<double> Mass { get; }

    /// <summary>
    /// Overwrites a clone of <see cref="Mass"/> with mass + dt × a, for a leverage at each column of nodes.
    /// </summary>
    public void Fill(CompressedColumnStorage<double> system, double dt, ReadOnlySpan<double> leverage)
    {
        double[] values = system.Values, mass = Mass.Values;
        for (var column = 0; column < leverage.Length; column++)
        {
            var alpha = leverage[column];
            var end = Mass.ColumnPointers[(column + 1) * rows];
            for (var k = Mass.ColumnPointers[column * rows]; k < end; k++)
                values[k] = mass[k] + dt * (constant[k] + alpha * (linear[k] + alpha * quadratic[k]));
        }
    }
}
