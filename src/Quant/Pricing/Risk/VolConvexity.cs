using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Quant.Pricing.Marking;

namespace LsvStream.Quant.Pricing.Risk;

/// <summary>The second-order answer of a unit of a trade to a move of all the vols, made both ways.</summary>
/// <param name="DeltaChange">Half the difference of its deltas, from which vanna follows.</param>
/// <param name="SecondDifference">Of its value, from which volga follows.</param>
internal sealed record VolConvexity(double DeltaChange, double SecondDifference)
{
    /// <summary>One for each trade; null where a value failed.</summary>
    public static VolConvexity?[] Of(ValuedBook book, ModelDocument unmoved, ModelPair moved, PricingEffort effort)
    {
        var up = Units(book, moved.Up, effort);
        var down = Units(book, moved.Down, effort);
        var isOwn = double.IsInfinity(ModelDifference.AgreeUntil(unmoved, book.Model));
        var middle = isOwn ? book.Units : Units(book, unmoved, effort);
        return [.. middle.Select((unit, k) => unit is not null && up[k] is { } high && down[k] is { } low
            ? new VolConvexity(0.5 * (high.Delta - low.Delta), high.Value - 2 * unit.Value + low.Value)
            : null)];
    }

    private static ValuedUnit?[] Units(ValuedBook book, ModelDocument model, PricingEffort effort)
    {
        var valued = book.Trades.Where((_, k) => book.Units[k] is not null).ToList();
        var results = new Queue<Result<ValuedUnit>>(new BookValuer(model, effort).ValueWithGreeks(valued));
        return Array.ConvertAll(book.Units, unit =>
            unit is not null && results.Dequeue() is { IsSuccess: true } result ? result.Value : null);
    }
}
