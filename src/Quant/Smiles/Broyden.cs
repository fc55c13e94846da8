using static LsvStream.Quant.Numerics.OrderedSum;

namespace LsvStream.Quant.Smiles;

/// <summary>Broyden's method for a few equations whose Jacobian is near the identity.</summary>
/// <remarks>Unlike MathNet's, it backs away from where they are undefined, and needs no first Jacobian.</remarks>
internal static class Broyden
{
    private const int MaxEvaluations = 80;

    // The errors need not fall at every step, but a step that multiplies them by this much is halved instead.
    private const double MaxErrorGrowth = 2;

    /// <summary>Fills <c>errors</c>, or returns false where the equations are undefined.</summary>
    public delegate bool Equations(double[] point, double[] errors);

    /// <summary>Moves <paramref name="point"/> to a root. On success the last evaluation was made there.</summary>
    public static bool TrySolve(Equations equations, double[] point, double tolerance)
    {
        var size = point.Length;
        var errors = new double[size];
        var trial = new double[size];
        var trialErrors = new double[size];
        var inverse = new double[size * size];
        for (var i = 0; i < size; i++)
            inverse[i * size + i] = 1;
        if (!equations(point, errors))
            return false;
        var damping = 1.0;
        for (var evaluation = 0; evaluation < MaxEvaluations && !(Norm(errors) < tolerance); evaluation++)
        {
            for (var i = 0; i < size; i++)
                trial[i] = point[i] - damping * Dot(inverse.AsSpan(i * size, size), errors);
            if (!equations(trial, trialErrors) || !(Norm(trialErrors) < MaxErrorGrowth * Norm(errors)))
            {
                damping /= 2;
                continue;
            }

            // The old point and errors are about to go, so their arrays hold the differences.
            for (var i = 0; i < size; i++)
            {
                point[i] = trial[i] - point[i];
                errors[i] = trialErrors[i] - errors[i];
            }
            Update(inverse, step: point, change: errors);
            trial.CopyTo(point, 0);
            trialErrors.CopyTo(errors, 0);
            damping = 1;
        }
        return Norm(errors) < tolerance;
    }

    /// <summary>H += (s − H y) sᵀH / (sᵀH y), for a step s that changed the errors by y.</summary>
    private static void Update(double[] inverse, double[] step, double[] change)
    {
        var size = step.Length;
        Span<double> row = stackalloc double[size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
                row[j] += step[i] * inverse[i * size + j];
        }
        var scale = Dot(row, change);
        for (var i = 0; i < size; i++)
        {
            var miss = (step[i] - Dot(inverse.AsSpan(i * size, size), change)) / scale;
            for (var j = 0; j < size; j++)
                inverse[i * size + j] += miss * row[j];
        }
    }

    private static double Norm(double[] vector) => Math.Sqrt(Dot(vector, vector));
}
