using System.Collections.Immutable;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;

namespace LsvStream.Publisher.Closes;

/// <summary>Sums a pair's marks in its domestic currency.</summary>
internal static class Totals
{
    /// <summary>The model is named as the latest mark names it.</summary>
    public static BookTotals Of(CurrencyPair pair, IEnumerable<Mark> marks)
    {
        // In a fixed order, so that the same marks give the same sums to the last bit.
        var all = marks.OrderBy(mark => mark.TradeId, StringComparer.Ordinal).ToList();
        var summed = all.Where(mark => mark.Error is null && !mark.Paid).Select(InDomestic).ToList();
        var latest = all.Where(mark => mark.ModelId.Length > 0).MaxBy(mark => mark.ModelSequence);
        var warnings = summed.SelectMany(mark => mark.Warnings.Select(warning => warning.Code).Distinct())
            .CountBy(code => code).ToImmutableSortedDictionary(StringComparer.Ordinal);
        return new()
        {
            Pair = pair,
            ModelId = latest?.ModelId ?? "",
            ModelSequence = latest?.ModelSequence ?? 0,
            ValuationDate = latest?.ValuationDate,
            AsOf = latest?.AsOf,
            Spot = latest?.Spot,
            Trades = all.Count,
            Paid = all.Count(mark => mark.Paid),
            Failed = all.Count(mark => mark.Error is not null),
            Value = summed.Sum(mark => mark.Value ?? 0),
            StandardError = summed.Sum(mark => mark.StandardError ?? 0),
            Delta = summed.Sum(mark => mark.Delta ?? 0),
            Gamma = summed.Sum(mark => mark.Gamma ?? 0),
            Theta = summed.Any(LacksTheta) ? null : summed.Sum(mark => mark.Theta),
            Warnings = warnings.IsEmpty ? null : warnings,
        };
    }

    private static bool LacksTheta(Mark mark) =>
        mark is { State: TradeState.Live or TradeState.KnockedIn, Theta: null };

    /// <summary>A foreign value V is worth S·V, whose derivatives in S are V + S·V′ and 2V′ + S·V″.</summary>
    private static Mark InDomestic(Mark mark) => mark.Currency == mark.Pair.Domestic ? mark : mark with
    {
        Value = mark.Spot * mark.Value,
        StandardError = mark.Spot * mark.StandardError,
        Delta = mark.Value + mark.Spot * mark.Delta,
        Gamma = 2 * mark.Delta + mark.Spot * mark.Gamma,
        Theta = mark.Spot * mark.Theta,
    };
}
