using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Leverage;

/// <summary>Moves the ends of a span's steps onto given times, keeping their number.</summary>
/// <remarks>A stored predictor or correction then fits the steps whatever the breaks of the vol of variance.</remarks>
internal static class StepEnds
{
    /// <summary>Years: a break within a few seconds of an expiry is on it.</summary>
    private const double Tolerance = 1e-7;

    /// <summary>Shares the steps between the pieces that the rising breaks cut, stretching each the least.</summary>
    /// <remarks>Should there be more pieces than steps, the last breaks fall inside the last step.</remarks>
    public static double[] Through(double[] ends, IEnumerable<double> breaks)
    {
        var steps = ends.Length - 1;
        var inside = breaks.Where(time => time > ends[0] + Tolerance && time < ends[^1] - Tolerance);
        double[] cuts = [ends[0], .. inside.Take(steps - 1), ends[^1]];
        if (cuts.Length == 2)
            return ends;

        // A position counts the old steps up to a time, so that even positions keep their grading.
        var positions = new double[cuts.Length];
        double[] indices = [.. Enumerable.Range(0, ends.Length).Select(k => (double)k)];
        Spline.Resample(ends, indices, cuts, positions, cubic: false);
        var pieces = Enumerable.Range(0, cuts.Length - 1);
        int[] counts = [.. pieces.Select(_ => 1)];
        for (var given = counts.Length; given < steps; given++)
            counts[pieces.MaxBy(piece => (positions[piece + 1] - positions[piece]) / counts[piece])]++;

        List<double> moved = [ends[0]];
        foreach (var piece in pieces)
        {
            var shares = Enumerable.Range(1, counts[piece] - 1).Select(k => (double)k / counts[piece]);
            double[] inner = [.. shares.Select(share => double.Lerp(positions[piece], positions[piece + 1], share))];
            Spline.Resample(indices, ends, inner, inner, cubic: false);
            moved.AddRange([.. inner, cuts[piece + 1]]);
        }
        return [.. moved];
    }
}
