using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing.Marking;

namespace LsvStream.Quant.Pricing.Risk;

/// <summary>Trades with a unit of each valued on one model; null for a trade that has no value.</summary>
internal sealed record ValuedBook(ModelDocument Model, Trade[] Trades, ValuedUnit?[] Units)
{
    /// <summary>Risk simulates about a hundred models, each with one path for this many of a mark's.</summary>
    private const int PathsForEach = 8;

    public PlainPaths Paths(PricingEffort effort) => new(Model, effort, PathsForEach);
}

/// <summary>The models of one move of the quotes, made both ways.</summary>
internal sealed record ModelPair(ModelDocument Up, ModelDocument Down);
