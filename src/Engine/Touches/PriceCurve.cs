using MathNet.Numerics.Interpolation;

namespace LsvStream.Engine.Touches;

/// <summary>One touch's price against the mixing of its own term, with the smiles held.</summary>
/// <param name="prices">At each multiple of <see cref="TouchPolicy.SurveyStep"/> from 0: two or more.</param>
internal sealed class PriceCurve(double[] prices)
{
    /// <summary>So that a search between two neighbouring samples finds one minimum at most.</summary>
    public const int Samples = 60;

    private readonly CubicSpline spline = CubicSpline.InterpolateNaturalSorted(
        [.. prices.Select((_, node) => node * TouchPolicy.SurveyStep)], prices);

    /// <summary>The largest mixing that the density survived.</summary>
    public double MaxMixing => (prices.Length - 1) * TouchPolicy.SurveyStep;

    /// <summary>Even steps from no mixing to the most.</summary>
    public IEnumerable<double> Mixings => Enumerable.Range(0, Samples + 1).Select(k => MaxMixing * k / Samples);

    public double At(double mixing) => spline.Interpolate(mixing);
}
