using CSparse;
using CSparse.Double.Factorization;
using CSparse.Ordering;
using CSparse.Storage;

namespace LsvStream.Quant.FiniteElements;

/// <summary>
/// Solves a sparse system whose values change a little between calls. A factorisation costs dozens of solves, so an old
/// one corrects the residual for as long as that converges quickly.
/// </summary>
internal sealed class DriftingSystem(CompressedColumnStorage<double> matrix)
{
    /// <summary>A correction of this relative size ends a solve: far below the error of a step.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>When corrections shrink more slowly than this, a new factorisation is cheaper.</summary>
    private const double SlowestContraction = 0.35;

    /// <summary>Keeps to the diagonal, and so to the fill of the ordering, unless a pivot is tiny.</summary>
    private const double PivotThreshold = 1e-3;

    private readonly int[] ordering = AMD.Generate(matrix, ColumnOrdering.MinimumDegreeAtPlusA);
    private readonly double[] residual = new double[matrix.RowCount], correction = new double[matrix.RowCount];
    private SparseLU? factors;

    /// <summary>Its values may be overwritten between solves.</summary>
    public CompressedColumnStorage<double> Matrix => matrix;

    /// <summary>Improves the guess in <paramref name="solution"/>.</summary>
    public void Solve(double[] rightSide, double[] solution)
    {
        for (var previous = double.MaxValue; factors is not null;)
        {
            rightSide.CopyTo(residual, 0);
            matrix.Multiply(-1, solution, 1, residual);
            factors.Solve(residual, correction);
            double change = 0, size = 0;
            for (var i = 0; i < solution.Length; i++)
            {
                solution[i] += correction[i];
                change += Math.Abs(correction[i]);
                size += Math.Abs(solution[i]);
            }
            if (change <= Tolerance * size)
                return;
            if (!(change < SlowestContraction * previous))
                break;
            previous = change;
        }
        factors = SparseLU.Create(matrix, ordering, PivotThreshold);
        factors.Solve(rightSide, solution);
    }
}
