using System.Runtime.CompilerServices;
using LsvStream.Quant.Simulation;
using MathNet.Numerics.LinearAlgebra.Double;

namespace LsvStream.Quant.Pricing.Sampling;

/// <summary>Estimates the means of some targets, less their regression on controls whose true means are zero.</summary>
/// <remarks>Rows hold the controls first, then the targets. Threads may add to different replicates at once.</remarks>
internal sealed class ControlledSample(PathBudget budget, int controls, int targets)
{
    /// <summary>Single precision cannot tell apart controls that differ by less than this share of their variance.</summary>
    private const double Resolution = 1e-6;

    // The slopes need far fewer paths than the means, and cost far more a path.
    private readonly int fittedBlocks = (budget.BlocksEach + 7) / 8;
    private readonly double[,] sums = new double[budget.Replicates, controls + targets];
    private readonly double[,] fittedSums = new double[budget.Replicates, controls + targets];
    private readonly double[,,] products = new double[budget.Replicates, controls + targets, controls];

    private int FittedPaths => budget.Replicates * fittedBlocks * PathBudget.BlockPaths;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int replicate, int block, Floats[][] rows)
    {
        for (var row = 0; row < rows.Length; row++)
        {
            var sum = Sum(rows[row]);
            sums[replicate, row] += sum;
            if (block >= fittedBlocks)
                continue;
            fittedSums[replicate, row] += sum;
            for (var control = 0; control < controls && control <= row; control++)
                products[replicate, row, control] += Dot(rows[row], rows[control]);
        }
    }

    /// <summary>The plain mean of one row.</summary>
    public Estimate Raw(int row) => Estimate.Of(ReplicateMeans(row));

    /// <summary>Each target's mean.</summary>
    /// <param name="doubts">How far each control's true mean may be from zero. Infinity leaves the control out.</param>
    public Estimate[] Solve(double[] doubts)
    {
        int[] used = [.. Enumerable.Range(0, controls).Where(k => double.IsFinite(doubts[k]) && Varies(k))];
        var controlMeans = Array.ConvertAll(used, ReplicateMeans);

        // A doubtful mean acts as a ridge: it weighs against the sample mean's own variance, which is Σ / paths.
        double Ridge(int k) => Resolution * Covariance(k, k) + budget.Paths * doubts[k] * doubts[k];
        var normal = used.Length == 0
            ? null
            : DenseMatrix.Create(used.Length, used.Length, (i, j) => Covariance(used[i], used[j]) + (i == j ? Ridge(used[i]) : 0)).LU();
        return [.. Enumerable.Range(controls, targets).Select(target =>
        {
            var means = ReplicateMeans(target);
            var slopes = normal?.Solve(DenseVector.Create(used.Length, i => Covariance(target, used[i])));
            for (var i = 0; i < used.Length; i++)
            {
                for (var replicate = 0; replicate < means.Length; replicate++)
                    means[replicate] -= slopes![i] * controlMeans[i][replicate];
            }
            return Estimate.Of(means);
        })];
    }

    private bool Varies(int control) => Covariance(control, control) > 1e-4 * Math.Pow(FittedMean(control), 2) + 1e-30;

    private double[] ReplicateMeans(int row)
    {
        var means = new double[budget.Replicates];
        for (var replicate = 0; replicate < means.Length; replicate++)
            means[replicate] = sums[replicate, row] / (budget.BlocksEach * PathBudget.BlockPaths);
        return means;
    }

    private double FittedMean(int row)
    {
        var sum = 0.0;
        for (var replicate = 0; replicate < budget.Replicates; replicate++)
            sum += fittedSums[replicate, row];
        return sum / FittedPaths;
    }

    private double Covariance(int first, int second)
    {
        var sum = 0.0;
        for (var replicate = 0; replicate < budget.Replicates; replicate++)
            sum += products[replicate, Math.Max(first, second), Math.Min(first, second)];
        return sum / FittedPaths - FittedMean(first) * FittedMean(second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Sum(Floats[] row)
    {
        var sum = Floats.Zero;
        for (var i = 0; i < row.Length; i += 4)
            sum += row[i] + row[i + 1] + (row[i + 2] + row[i + 3]);
        return System.Numerics.Vector.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Dot(Floats[] a, Floats[] b)
    {
        var sum = Floats.Zero;
        for (var i = 0; i < a.Length; i += 2)
            sum += Lanes.MulAdd(a[i], b[i], a[i + 1] * b[i + 1]);
        return System.Numerics.Vector.Sum(sum);
    }
}
