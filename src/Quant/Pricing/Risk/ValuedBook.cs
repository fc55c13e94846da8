using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing.Marking;

namespace LsvStream.Quant.Pricing.Risk;

/// <summary>Trades with a unit of each valued on one model; null for a trade that has no value.</summary>
internal sealed record ValuedBook(ModelDocument Model, Trade[] Trades, ValuedUnit?[] Units)
{
    // What is valued again takes one path for so many of a mark's. A move of the curves has little noise.
    private const int PathsForEach = 8, PathsForEachOnOtherCurves = 16;

    /// <summary>For a model near the book's own.</summary>
    public PlainPaths Paths(ModelDocument nearby, PricingEffort effort) =>
        new(Model, effort, ModelDifference.ShareCurves(nearby, Model) ? PathsForEach : PathsForEachOnOtherCurves);
}

/// <summary>The models of one move of the quotes, made both ways.</summary>
internal sealed record ModelPair(ModelDocument Up, ModelDocument Down);
