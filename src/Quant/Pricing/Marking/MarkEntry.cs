using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Backward.Valuing;
using LsvStream.Quant.Pricing.Valuation;
using LsvStream.Quant.Products.Lifecycle;

namespace LsvStream.Quant.Pricing.Marking;

/// <summary>A trade on its way through the valuers. Its chance is the value of what is not yet known.</summary>
internal sealed class MarkEntry(Trade trade, Position position, Position? next)
{
    public Trade Trade => trade;

    public Position Position => position;

    /// <summary>On the next business day; null if that is not wanted, or a rate that it needs is missing.</summary>
    public Position? Next => next;

    public SolvedSum? Solved { get; set; }

    public Result<UnitValue> Chance { get; set; } = default(UnitValue);

    public double? NextChance { get; set; }

    /// <summary>The claims under Black–Scholes.</summary>
    public SolvedSum? SolvedFlat { get; set; }

    /// <summary>The payoff's value under Black–Scholes.</summary>
    public double? SimulatedFlat { get; set; }

    public Result<ValuedUnit> Result()
    {
        if (!Chance.IsSuccess)
            return Chance.Failure;
        var blackScholes = Whole(position, SolvedFlat?.Value ?? SimulatedFlat);
        return new ValuedUnit(position, Chance.Value, Whole(next, NextChance), blackScholes, Solved);
    }

    private static double? Whole(Position? of, double? chance) => of?.Known + (of?.LastTime is null ? 0 : chance);
}
