using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Particles;

/// <summary>What every particle needs for one step. The last four describe the step's end.</summary>
/// <param name="Hybrid">The four-factor step.</param>
/// <param name="Twin">The two-factor step.</param>
/// <param name="HybridLeverage">The predicted four-factor leverage.</param>
/// <param name="TwinLeverage">The two-factor leverage.</param>
/// <param name="Width">The width of the moneyness grid.</param>
/// <param name="DomesticForward">The domestic CIR factor's own forward rate: δᵈ is the factor less this.</param>
/// <param name="ForeignForward">The same for the foreign factor.</param>
/// <param name="ConditionalVariance">The two-factor E[V|y] at the grid's nodes.</param>
internal sealed record ParticleStep(
    SdeStep Hybrid, SdeStep Twin, LeverageTable HybridLeverage, LeverageTable TwinLeverage,
    double Width, double DomesticForward, double ForeignForward, double[] ConditionalVariance);
