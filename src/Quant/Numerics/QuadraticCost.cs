using MathNet.Numerics.LinearAlgebra.Double;

namespace LsvStream.Quant.Numerics;

/// <summary>A least-squares cost near a point: half its gradient and half its Gauss–Newton curvature.</summary>
internal sealed class QuadraticCost
{
    // A step goes this far past a bound, so that clamping lands exactly on it.
    private const double Overshoot = 1e-12;

    private readonly IReadOnlyList<Unknown> unknowns;
    private readonly double[] gradient;
    private readonly double[,] curvature;

    public QuadraticCost(LeastSquaresProblem problem, double[] point)
    {
        var size = point.Length;
        var count = problem.ResidualCount;
        unknowns = problem.Unknowns;
        gradient = new double[size];
        curvature = new double[size, size];
        Point = point;

        var residuals = new double[count];
        var jacobian = new double[size * count];
        problem.Linearise(point, residuals, jacobian);
        Cost = jacobian.All(double.IsFinite) ? problem.Cost(point, residuals) : double.PositiveInfinity;
        for (var k = 0; k < size; k++)
        {
            var column = jacobian.AsSpan(k * count, count);
            for (var l = 0; l <= k; l++)
                curvature[k, l] = curvature[l, k] = OrderedSum.Dot(column, jacobian.AsSpan(l * count, count));
            var stiffness = unknowns[k].Weight * unknowns[k].Weight;
            gradient[k] = OrderedSum.Dot(column, residuals) + stiffness * (point[k] - unknowns[k].Prior);
            curvature[k, k] += stiffness;
        }
    }

    public double[] Point { get; }

    public double Cost { get; }

    /// <summary>The damped step. An unknown that would cross a bound stops on it; the rest are solved again.</summary>
    public double[] Step(double damping)
    {
        // The step of each unknown that is held at a bound, and null for a free one.
        var held = new double?[Point.Length];
        for (var k = 0; k < held.Length; k++)
            held[k] = Point[k] == (gradient[k] > 0 ? unknowns[k].Lower : unknowns[k].Upper) ? 0 : null;
        while (true)
        {
            var step = Solve(held, damping);
            if (FirstToCross(held, step) is not { } first)
                return step;
            held[first] = Room(first, step[first]) + Math.CopySign(Overshoot, step[first]);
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

    private double[] Solve(double?[] held, double damping)
    {
        double Entry(int k, int l)
        {
            var identity = k == l ? 1 : 0;
            return held[k] is null ? curvature[k, l] + identity * damping : identity;
        }

        var matrix = DenseMatrix.Create(held.Length, held.Length, Entry);
        return matrix.LU().Solve(DenseVector.Create(held.Length, k => held[k] ?? -gradient[k])).AsArray();
    }

    /// <summary>The free unknown that meets its bound earliest along the step, if any does.</summary>
    private int? FirstToCross(double?[] held, double[] step)
    {
        int? first = null;
        var leastShare = 1.0;
        for (var k = 0; k < step.Length; k++)
        {
            if (held[k] is not null || step[k] == 0)
                continue;
            var share = Room(k, step[k]) / step[k];
            if (share < leastShare)
            {
                first = k;
                leastShare = share;
            }
        }
        return first;
    }

    private double Room(int k, double direction) => (direction > 0 ? unknowns[k].Upper : unknowns[k].Lower) - Point[k];
}
