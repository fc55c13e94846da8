using LsvStream.Domain.Primitives;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Valuation;

/// <summary>One payoff's part in a simulation: its controls, its moves of spot, and the sums that the paths leave.</summary>
internal sealed class SimulatedPayoff(Payoff payoff, Control[] controls, SpotStencil stencil, PathBudget budget)
{
    private const double StandardErrorsAllowed = 6;

    public Payoff Payoff => payoff;

    public Control[] Controls => controls;

    /// <summary>Its own payoff and those of its controls.</summary>
    public IEnumerable<Payoff> Payoffs => controls.Select(control => control.Payoff).Append(payoff);

    public float[] Scales => stencil.Scales;

    /// <summary>How many blocks of each replicate it is valued on.</summary>
    public int Blocks => budget.BlocksEach;

    public ControlledSample Sample { get; } = new(budget, controls.Length, stencil.Scales.Length);

    public Result<UnitValue> Finish(double spot)
    {
        bool Misses(int k) => Sample.Raw(k) is var gap
            && !(Math.Abs(gap.Mean) <= controls[k].Slack + StandardErrorsAllowed * (gap.StandardError + controls[k].Doubt));
        var missed = controls.Where((_, k) => Misses(k)).ToList();

        // Vector maxima swallow NaN, so an overflow may show only as paths that miss a bond.
        if (missed.Exists(control => control.IsBond))
            return Failure.CalculationFailed("The paths do not reproduce the forward: the model is too extreme to simulate so far ahead.");

        // Stated vols that the paths contradict belong to some other model, as when a document has been edited.
        var contradicted = missed.Count > 0;
        double DoubtOf(Control control) => contradicted && !control.IsBond ? double.PositiveInfinity : control.Doubt;
        var values = Sample.Solve(Array.ConvertAll(controls, DoubtOf));
        var (delta, gamma) = stencil.Greeks(Array.ConvertAll(values, value => value.Mean), spot);
        return new UnitValue(values[0], delta, gamma, contradicted);
    }
}

/// <summary>A payoff's value for a unit of notional.</summary>
/// <param name="Value">The value.</param>
/// <param name="Delta">Its derivative in spot.</param>
/// <param name="Gamma">The second derivative.</param>
/// <param name="FitContradicted">Whether the paths disagreed with the document's stated vols, which were then not used.</param>
internal readonly record struct UnitValue(Estimate Value, double Delta, double Gamma, bool FitContradicted);
