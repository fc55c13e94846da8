using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra.Double;
using static LsvStream.Quant.Pricing.Sampling.RowSums;

namespace LsvStream.Quant.Pricing.Sampling;

/// <summary>Estimates the means of some targets, less their regression on controls whose true means are 0.</summary>
/// <remarks>
/// Rows hold the controls first, then the targets. Threads may add to different replicates at once, each in the order
/// of its blocks.
/// </remarks>
internal sealed class ControlledSample(PathBudget budget, int controls, int targets)
{
    /// <summary>Single precision cannot tell apart controls that differ by less than this share of variance.</summary>
    private const double Resolution = 1e-6;

    // A control is constant, but for rounding, if its variance is under this share of its squared mean, or under this.
    private const double RoundingShare = 1e-4;
    private const double LeastVariance = 1e-30;

    /// <summary>The slopes need far fewer paths than the means, and cost far more a path.</summary>
    private const int BlocksForEachFitted = 16;

    private readonly int fittedBlocks = (budget.BlocksEach + BlocksForEachFitted - 1) / BlocksForEachFitted;
    private readonly Sums[] sums =
        [.. Enumerable.Range(0, budget.Replicates).Select(_ => new Sums(controls + targets, controls))];

    private int PathsEach => budget.BlocksEach * PathBudget.BlockPaths;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int replicate, int block, Floats[][] rows)
    {
        var own = sums[replicate];
        for (var row = 0; row < rows.Length; row++)
            own.All[row] += Sum(rows[row]);
        if (block >= fittedBlocks)
            return;
        own.All.CopyTo(own.Fitted, 0);
        for (var row = 0; row < rows.Length; row++)
        {
            for (var control = 0; control < controls && control <= row; control++)
                own.Products[row * controls + control] += Dot(rows[row], rows[control]);
        }
    }

    /// <summary>The plain mean of one row.</summary>
    public Estimate Raw(int row) => Estimate.Of(Array.ConvertAll(sums, replicate => replicate.All[row] / PathsEach));

    /// <summary>Each target's mean.</summary>
    /// <param name="doubts">How far each control's true mean may be from zero. Infinity leaves the control out.</param>
    public Estimate[] Solve(double[] doubts)
    {
        var slopes = Slopes(doubts);
        return [.. Enumerable.Range(0, targets).Select(MeanOf)];

        Estimate MeanOf(int target) => Estimate.Of(Array.ConvertAll(sums, replicate =>
        {
            var sum = replicate.All[controls + target];
            for (var control = 0; control < controls; control++)
                sum -= slopes[control, target] == 0 ? 0 : slopes[control, target] * replicate.All[control];
            return sum / PathsEach;
        }));
    }

    /// <summary>The regression's slopes, by control and target.</summary>
    /// <param name="doubts">How far each control's true mean may be from zero.</param>
    public double[,] Slopes(double[] doubts)
    {
        var covariances = Covariances(out var means);
        double Covariance(int i, int j) => covariances[Math.Max(i, j) * controls + Math.Min(i, j)];
        bool Varies(int k) => Covariance(k, k) > RoundingShare * means[k] * means[k] + LeastVariance;
        int[] used = [.. Enumerable.Range(0, controls).Where(k => double.IsFinite(doubts[k]) && Varies(k))];
        var slopes = new double[controls, targets];
        if (used.Length == 0)
            return slopes;

        // A doubtful mean acts as a ridge: it weighs against the sample mean's own variance, which is Σ / paths.
        double Ridge(int k) => Resolution * Covariance(k, k) + budget.Paths * doubts[k] * doubts[k];
        var amongControls = DenseMatrix.Create(
            used.Length, used.Length, (i, j) => Covariance(used[i], used[j]) + (i == j ? Ridge(used[i]) : 0));
        var withTargets = DenseMatrix.Create(used.Length, targets, (i, k) => Covariance(controls + k, used[i]));
        foreach (var (row, target, slope) in amongControls.Solve(withTargets).EnumerateIndexed())
            slopes[used[row], target] = slope;
        return slopes;
    }

    /// <summary>Of each row with each control up to itself, over the fitted blocks of all replicates.</summary>
    private double[] Covariances(out double[] means)
    {
        double paths = budget.Replicates * fittedBlocks * PathBudget.BlockPaths;
        var covariance = new double[(controls + targets) * controls];
        means = new double[controls + targets];
        foreach (var replicate in sums)
        {
            for (var row = 0; row < means.Length; row++)
                means[row] += replicate.Fitted[row] / paths;
            for (var k = 0; k < covariance.Length; k++)
                covariance[k] += replicate.Products[k] / paths;
        }
        for (var k = 0; k < covariance.Length; k++)
            covariance[k] -= means[k / controls] * means[k % controls];
        return covariance;
    }

    /// <summary>One replicate's sums: of each row, over all blocks and the fitted ones, and of products.</summary>
    private sealed class Sums(int rows, int controls)
    {
        public double[] All { get; } = new double[rows];

        public double[] Fitted { get; } = new double[rows];

        public double[] Products { get; } = new double[rows * controls];
    }
}
