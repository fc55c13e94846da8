using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;

namespace LsvStream.Quant.Doubts;

/// <summary>Picks the warnings of a model that a trade's mark must repeat.</summary>
internal static class MarkDoubts
{
    /// <summary>A European payoff rests on the quotes around its expiry, and any other on all up to its end.</summary>
    public static IEnumerable<ModelWarning> Of(ModelDocument model, Trade trade)
    {
        var dates = trade.FixingDates;
        if (model.Warnings.IsEmpty || dates.IsEmpty)
            return [];
        var last = dates.Max();
        var first = trade is ExpiringTrade and not BarrierTrade && dates.Length == 1 ? last : model.ValuationDate;
        return model.Warnings.Where(warning => warning?.BearsOn?.Overlaps(first, last) == true);
    }
}
