namespace LsvStream.Quant.FokkerPlanck;

/// <summary>The joint law of y = ln(S/F(t)) and V under deterministic rates, stepped on from (0, v₀).</summary>
/// <remarks>It speaks at the nodes z of its <see cref="MoneynessGrid"/>, whatever mesh it has inside.</remarks>
internal interface ITwoFactorDensity
{
    /// <summary>Takes the next step under a leverage given at y = z × the step's middle width, flat outside.</summary>
    void Advance(TimeStep step, ReadOnlySpan<double> leverage);

    /// <summary>Reads the law at y = z × the latest step's <see cref="TimeStep.EndWidth"/>.</summary>
    /// <param name="conditionalVariance">E[V | y]: positive, and extrapolated where there is no mass.</param>
    /// <param name="mass">The probability that each node stands for.</param>
    /// <returns>The probability of the nodes at which E[V | y] was held to its neighbours, not measured.</returns>
    double Measure(Span<double> conditionalVariance, Span<double> mass);

    /// <summary>A copy that steps on its own. Copies may share scratch space, so use them on one thread.</summary>
    ITwoFactorDensity Fork();
}
