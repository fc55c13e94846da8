namespace LsvStream.Quant.Numerics;

/// <summary>Levenberg–Marquardt with an active set, for a few unknowns of like scale.</summary>
/// <remarks>
/// MathNet's minimiser meets bounds by a sine map whose slope vanishes on them. It found the same minima, but took two
/// to four times the evaluations wherever a bound binds, as one does on most real markets.
/// </remarks>
internal static class BoundedLeastSquares
{
    private const int MaxIterations = 100;

    // In the unknowns' units, which are mostly logs: no step beyond a factor of e, and done below a thousandth of 1%.
    private const double LongestStep = 1;
    private const double Tolerance = 1e-5;

    // The damping starts, and starts again after a failed step, at this share of the cost: nearly Gauss–Newton.
    private const double FirstDampingShare = 1e-3;

    // The cost's fall as a share of the predicted fall, above which the quadratic model is good, or fair.
    private const double GoodGain = 0.75;
    private const double FairGain = 0.5;

    // What the damping is multiplied by after a good step, a poor one, and one that raised the cost.
    private const double AfterGoodStep = 0.2;
    private const double AfterPoorStep = 3;
    private const double AfterFailedStep = 5;

    /// <summary>The local minimum reached from <paramref name="start"/>, or from the prior without one.</summary>
    public static double[] Minimise(LeastSquaresProblem problem, double[]? start)
    {
        var unknowns = problem.Unknowns;
        QuadraticCost At(Func<int, double> coordinate) =>
            new(problem, [.. unknowns.Select((unknown, k) => unknown.Clamp(coordinate(k)))]);

        var current = At(k => start?[k] ?? unknowns[k].Prior);
        var damping = FirstDampingShare * current.Cost;
        for (var iteration = 0; iteration < MaxIterations && double.IsFinite(current.Cost); iteration++)
        {
            var step = current.Step(damping);
            var length = step.Max(Math.Abs);
            if (!(length > Tolerance))
                break;
            var shrink = Math.Min(1, LongestStep / length);
            var trial = At(k => current.Point[k] + shrink * step[k]);
            if (trial.Cost < current.Cost)
            {
                var gain = (current.Cost - trial.Cost) / current.PredictedFall(trial.Point);
                damping *= gain > GoodGain ? AfterGoodStep : gain > FairGain ? 1 : AfterPoorStep;
                current = trial;
            }
            else
            {
                damping = Math.Max(AfterFailedStep * damping, FirstDampingShare * current.Cost);
            }
        }
        return current.Point;
    }
}
