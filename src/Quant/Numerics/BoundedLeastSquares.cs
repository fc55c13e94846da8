using MathNet.Numerics.LinearAlgebra.Double;

namespace LsvStream.Quant.Numerics;

/// <summary>Levenberg–Marquardt with an active set, for a few unknowns of like scale.</summary>
/// <remarks>
/// MathNet's minimiser meets bounds by a sine map whose slope vanishes on them. It found the same minima, but took two to four
/// times the evaluations wherever a bound binds, as one does on most real markets.
/// </remarks>
internal static class BoundedLeastSquares
{
    private const int MaxIterations = 100;
    private const double LongestStep = 1;
    private const double Tolerance = 1e-5;

    /// <summary>The local minimum that is reached from <paramref name="start"/>, or from the prior without one.</summary>
    public static double[] Minimise(LeastSquaresProblem problem, double[]? start)
    {
        var unknowns = problem.Unknowns;
        var current = new Iterate(problem, [.. unknowns.Select((unknown, k) => unknown.Clamp(start?[k] ?? unknown.Prior))]);
        var damping = 1e-3 * current.Cost;
        for (var iteration = 0; iteration < MaxIterations && double.IsFinite(current.Cost); iteration++)
        {
            var step = current.Step(damping);
            var length = step.Max(Math.Abs);
            if (!(length > Tolerance))
                break;
            var shrink = Math.Min(1, LongestStep / length);
            var trial = new Iterate(problem, [.. unknowns.Select((unknown, k) => unknown.Clamp(current.Point[k] + shrink * step[k]))]);
            var gain = (current.Cost - trial.Cost) / current.PredictedFall(trial.Point);
            if (trial.Cost < current.Cost)
            {
                damping *= gain > 0.75 ? 0.2 : gain > 0.5 ? 1 : 3;
                current = trial;
            }
            else
                damping = Math.Max(5 * damping, 1e-3 * current.Cost);
        }
        return current.Point;
    }

    /// <summary>A point with half the cost's gradient and half its Gauss–Newton curvature.</summary>
    private sealed class Iterate
    {
        private readonly IReadOnlyList<Unknown> unknowns;
        private readonly double[] gradient;
        private readonly double[,] curvature;

        public Iterate(LeastSquaresProblem problem, double[] point)
        {
            var (size, count) = (point.Length, problem.ResidualCount);
            (unknowns, Point, gradient, curvature) = (problem.Unknowns, point, new double[size], new double[size, size]);
            double[] residuals = new double[count], jacobian = new double[size * count];
            problem.Linearise(point, residuals, jacobian);
            Cost = jacobian.All(double.IsFinite) ? problem.Cost(point, residuals) : double.PositiveInfinity;
            for (var k = 0; k < size; k++)
            {
                var column = jacobian.AsSpan(k * count, count);
                for (var l = 0; l <= k; l++)
                    curvature[k, l] = curvature[l, k] = Dot(column, jacobian.AsSpan(l * count, count));
                var stiffness = unknowns[k].Weight * unknowns[k].Weight;
                gradient[k] = Dot(column, residuals) + stiffness * (point[k] - unknowns[k].Prior);
                curvature[k, k] += stiffness;
            }
        }

        public double[] Point { get; }

        public double Cost { get; }

        /// <summary>The damped step. An unknown that would cross a bound stops on it, and the others are solved again.</summary>
        public double[] Step(double damping)
        {
            var size = Point.Length;
            var held = new double?[size];
            for (var k = 0; k < size; k++)
                held[k] = Point[k] == (gradient[k] > 0 ? unknowns[k].Lower : unknowns[k].Upper) ? 0 : null;
            while (true)
            {
                var matrix = DenseMatrix.Create(
                    size, size, (k, l) => held[k] is null ? curvature[k, l] + (k == l ? damping : 0) : k == l ? 1 : 0);
                var step = matrix.LU().Solve(DenseVector.Create(size, k => held[k] ?? -gradient[k])).AsArray();
                var (first, least) = (-1, 1.0);
                for (var k = 0; k < size; k++)
                {
                    if (held[k] is null && Room(k, step[k]) / step[k] is var share && share < least)
                        (first, least) = (k, share);
                }
                if (first < 0)
                    return step;
                // A hair beyond the bound, so that clamping lands exactly on it.
                held[first] = Room(first, step[first]) + Math.CopySign(1e-12, step[first]);
            }
        }

        public double PredictedFall(double[] target)
        {
            var fall = 0.0;
            for (var k = 0; k < Point.Length; k++)
            {
                var slope = 2 * gradient[k];
                for (var l = 0; l < Point.Length; l++)
                    slope += curvature[k, l] * (target[l] - Point[l]);
                fall -= slope * (target[k] - Point[k]);
            }
            return fall;
        }

        private double Room(int k, double direction) =>
            direction == 0 ? double.NaN : (direction > 0 ? unknowns[k].Upper : unknowns[k].Lower) - Point[k];

        private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
        {
            var sum = 0.0;
            for (var i = 0; i < left.Length; i++)
                sum += left[i] * right[i];
            return sum;
        }
    }
}
