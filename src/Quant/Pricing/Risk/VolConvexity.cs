using LsvStream.Domain.Models;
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
        var valued = book.Trades.Where((_, k) => book.Units[k] is not null).ToList();
        var up = new BookValuer(moved.Up, effort).ValueWithGreeks(valued);
        var down = new BookValuer(moved.Down, effort).ValueWithGreeks(valued);
        var middle = new BookValuer(unmoved, effort).ValueWithGreeks(valued);
        var figures = new Queue<VolConvexity?>(valued.Select((_, k) => up[k].IsSuccess && down[k].IsSuccess && middle[k].IsSuccess
            ? new VolConvexity(
                0.5 * (up[k].Value.Delta - down[k].Value.Delta),
                up[k].Value.Value - 2 * middle[k].Value.Value + down[k].Value.Value)
            : null));
        return Array.ConvertAll(book.Units, unit => unit is null ? null : figures.Dequeue());
    }
}
