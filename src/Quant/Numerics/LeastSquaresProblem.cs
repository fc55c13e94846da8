namespace LsvStream.Quant.Numerics;

/// <summary>One unknown of a fit: its range, and the value that it is drawn to where the data cannot tell.</summary>
/// <param name="Name">What a warning calls it.</param>
/// <param name="Lower">The least value allowed.</param>
/// <param name="Upper">The greatest value allowed.</param>
/// <param name="Prior">The preferred value.</param>
/// <param name="Weight">The residual that a unit distance from the prior counts as.</param>
internal readonly record struct Unknown(string Name, double Lower, double Upper, double Prior, double Weight)
{
    public double Clamp(double value) => Math.Clamp(double.IsNaN(value) ? Prior : value, Lower, Upper);

    /// <summary>An unknown that is fitted as the logarithm of a positive quantity.</summary>
    public static Unknown Log(string name, double lower, double upper, double prior, double weight) =>
        new(name, Math.Log(lower), Math.Log(upper), Math.Log(prior), weight);
}

/// <summary>Minimise Σ residual² + Σ (weight × distance from the prior)² within a box. Not thread-safe.</summary>
internal abstract class LeastSquaresProblem
{
    // Unknowns are of order 1, and residuals good to about 1e-12: this is the root of that.
    private const double Bump = 1e-6;

    public abstract IReadOnlyList<Unknown> Unknowns { get; }

    public abstract int ResidualCount { get; }

    public abstract void Evaluate(ReadOnlySpan<double> point, Span<double> residuals);

    /// <summary>The residuals, and their derivatives in each unknown; by default, forward differences.</summary>
    public virtual void Linearise(ReadOnlySpan<double> point, Span<double> residuals, Span<double> jacobian)
    {
        Evaluate(point, residuals);
        Span<double> bumped = stackalloc double[point.Length];
        for (var k = 0; k < point.Length; k++)
        {
            point.CopyTo(bumped);
            bumped[k] += Bump;
            var column = jacobian.Slice(k * residuals.Length, residuals.Length);
            Evaluate(bumped, column);
            for (var i = 0; i < column.Length; i++)
                column[i] = (column[i] - residuals[i]) / Bump;
        }
    }

    public double Cost(ReadOnlySpan<double> point)
    {
        var residuals = new double[ResidualCount];
        Evaluate(point, residuals);
        return Cost(point, residuals);
    }

    public double Cost(ReadOnlySpan<double> point, ReadOnlySpan<double> residuals)
    {
        var cost = 0.0;
        foreach (var residual in residuals)
            cost += residual * residual;
        for (var k = 0; k < point.Length; k++)
        {
            var pull = Unknowns[k].Weight * (point[k] - Unknowns[k].Prior);
            cost += pull * pull;
        }
        return double.IsNaN(cost) ? double.PositiveInfinity : cost;
    }

    /// <summary>Names each unknown that sits on a bound, as "kappa at its lower bound".</summary>
    public IEnumerable<string> BindingBounds(double[] point) => Unknowns
        .Zip(point)
        .Where(pair => pair.Second <= pair.First.Lower || pair.Second >= pair.First.Upper)
        .Select(pair => $"{pair.First.Name} at its {(pair.Second <= pair.First.Lower ? "lower" : "upper")} bound");
}
