using LsvStream.Domain.Primitives;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Valuation;

/// <summary>One payoff's part in a simulation: its controls, its moves of spot, and the sums of its paths.</summary>
internal sealed class SimulatedPayoff(Payoff payoff, Control[] controls, SpotStencil stencil, PathBudget budget)
{
    /// <summary>With an error from 16 scrambles, chance puts a control this far out once in 40,000 times.</summary>
    private const double StandardErrorsAllowed = 6;

    private readonly ControlledSample sample = new(budget, controls.Length + payoff.Hedges, stencil.Scales.Length);

    public Payoff Payoff => payoff;

    public Control[] Controls => controls;

    /// <summary>Its own payoff and those of its controls.</summary>
    public IEnumerable<Payoff> Payoffs => controls.Select(Payoff (control) => control.Payoff).Append(payoff);

    /// <summary>The rows that it fills after its controls': its hedges' gains, then a value for each move.</summary>
    public int OwnRows { get; } = payoff.Hedges + stencil.Scales.Length;

    /// <summary>How many blocks of each replicate it is valued on.</summary>
    public int Blocks => budget.BlocksEach;

    /// <summary>Values the payoff on a block of paths. The outputs start with those of its controls.</summary>
    public void Add(int replicate, int block, Floats[][] inputs, Floats[][] outputs)
    {
        var scales = stencil.Scales;
        var values = outputs.AsSpan()[^scales.Length..];
        var isHedged = OwnRows > scales.Length;
        if (isHedged)
            payoff.EvaluateHedged(inputs, values[0], gains: outputs.AsSpan(controls.Length..^scales.Length));
        for (var k = isHedged ? 1 : 0; k < scales.Length; k++)
            payoff.Evaluate(inputs, scales[k], values[k]);
        sample.Add(replicate, block, outputs);
    }

    public Result<UnitValue> Finish(double spot)
    {
        var missed = controls.Where(Misses).ToList();

        // Vector maxima swallow NaN, so an overflow may show only as paths that miss a bond.
        if (missed.Exists(control => control.IsBond))
        {
            return Failure.CalculationFailed(
                "The paths do not reproduce the forward: the model is too extreme to simulate so far ahead.");
        }

        // Stated vols that the paths contradict belong to some other model, as when a document has been edited.
        var contradicted = missed.Count > 0;
        var doubts = controls.Select(control => Doubt(control, contradicted));
        var values = sample.Solve([.. doubts, .. Enumerable.Repeat(0.0, payoff.Hedges)]);
        var greeks = stencil.Greeks(Array.ConvertAll(values, value => value.Mean), spot);
        return new UnitValue(values[0], greeks.Delta, greeks.Gamma, contradicted) { Source = this };
    }

    /// <summary>The amounts of its controls up to a time that best explain the payoff, without its hedges.</summary>
    public HeldControl[] ControlsUntil(double time)
    {
        var contradicted = controls.Where(Misses).Any();
        double DoubtOf(Control control) =>
            control.Payoff.LastTime > time ? double.PositiveInfinity : Doubt(control, contradicted);
        var withoutHedges = Enumerable.Repeat(double.PositiveInfinity, payoff.Hedges);
        var slopes = sample.Slopes([.. controls.Select(DoubtOf), .. withoutHedges]);
        var all = controls.Select((control, k) => new HeldControl(control, slopes[k, 0]));
        return [.. all.Where(held => held.Amount != 0)];
    }

    private static double Doubt(Control control, bool isContradicted) =>
        isContradicted && !control.IsBond ? double.PositiveInfinity : control.Doubt;

    private bool Misses(Control control, int row)
    {
        var gap = sample.Raw(row);
        return !(Math.Abs(gap.Mean) <= control.Slack + StandardErrorsAllowed * (gap.StandardError + control.Doubt));
    }
}

/// <summary>A payoff's value for a unit of notional.</summary>
/// <param name="Value">The value.</param>
/// <param name="Delta">Its derivative in spot.</param>
/// <param name="Gamma">The second derivative.</param>
/// <param name="FitContradicted">Whether the paths disagreed with the stated vols, which were then not used.</param>
internal readonly record struct UnitValue(Estimate Value, double Delta, double Gamma, bool FitContradicted)
{
    /// <summary>The simulation that gave it, if one did.</summary>
    public SimulatedPayoff? Source { get; init; }
}
