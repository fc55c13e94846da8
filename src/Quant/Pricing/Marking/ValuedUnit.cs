using LsvStream.Quant.Backward.Valuing;
using LsvStream.Quant.Pricing.Valuation;
using LsvStream.Quant.Products.Lifecycle;

namespace LsvStream.Quant.Pricing.Marking;

/// <summary>A unit of a trade, valued on one model.</summary>
/// <param name="Position">What is known of it, and what is left to chance.</param>
/// <param name="Chance">The value of what is left to chance.</param>
/// <param name="NextValue">The whole value on the next business day, if it could be found.</param>
/// <param name="BlackScholesValue">The whole value at the at-the-money vols, if the model quotes any.</param>
/// <param name="Solved">The backward solver's work; null when paths gave the value, or nothing had to.</param>
internal sealed record ValuedUnit(
    Position Position, UnitValue Chance, double? NextValue, double? BlackScholesValue, SolvedSum? Solved)
{
    public double Value => Position.Known + Chance.Value.Mean;

    public double Delta => Position.KnownDelta + Chance.Delta;
}
