using System.Text.RegularExpressions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

internal enum GridSide
{
    Mid,
    Bid,
    Ask,
    Spread,
}

/// <summary>What a grid's column prices, whichever side it gives.</summary>
/// <param name="Type">The type of its quotes.</param>
/// <param name="Pillar">The point of the smile, for a vol.</param>
/// <param name="Currency">A rate's currency, or the currency that a call or a put is on.</param>
/// <param name="Pair">The pair, if the column's name has it.</param>
internal readonly record struct GridItem(QuoteType Type, Pillar Pillar = default, Currency? Currency = null, CurrencyPair? Pair = null)
{
    /// <summary>Whether its numbers are vols or rates, and so may be in percent.</summary>
    public bool IsDecimal => Type is not (QuoteType.FxSpot or QuoteType.FxForward);

    public bool IsOutrightVol => Type == QuoteType.FxVol && Pillar.Kind is PillarKind.Atm or PillarKind.Call or PillarKind.Put;
}

/// <summary>A column of prices in a vol grid, known by a name such as <c>25D Call USD Bid</c>.</summary>
internal sealed partial record GridColumn(int Index, GridItem Item, GridSide Side)
{
    public static IEnumerable<GridColumn> AllOf(Header header) =>
        Enumerable.Range(0, header.Names.Length).Select(index => Parse(header, index)).OfType<GridColumn>();

    /// <summary>Whether the name is a point of the smile with its delta left out, which nobody could safely guess.</summary>
    public static bool LacksDelta(string name) => Words.ParsePillar($"25{Noise().Replace(Words.Plain(name), "")}").IsSuccess;

    private static GridColumn? Parse(Header header, int index)
    {
        var name = Words.Plain(header.Names[index]);
        var side = SideWord().Match(name).Value.ToUpperInvariant() switch
        {
            "BID" => GridSide.Bid,
            "ASK" or "OFFER" => GridSide.Ask,
            "SPREAD" => GridSide.Spread,
            _ => GridSide.Mid,
        };
        var (currency, words) = CurrencyCodes.Remove(Noise().Replace(name, " "));
        GridItem? item = Words.Squash(words) switch
        {
            "spot" or "spotrate" or "fxspot" => new(QuoteType.FxSpot),
            "points" or "fwdpoints" or "fwdpts" or "forwardpoints" or "swappoints" => new(QuoteType.FxForward),
            "depo" or "deporate" or "deposit" or "depositrate" when currency is not null => new(QuoteType.Deposit),
            "zero" or "zerorate" when currency is not null => new(QuoteType.Zero),
            _ => Words.ParsePillar(words) is { IsSuccess: true } pillar ? new(QuoteType.FxVol, pillar.Value) : null,
        };
        var pair = CurrencyCodes.PairsIn(name).Cast<CurrencyPair?>().FirstOrDefault();
        return item is { } found ? new(index, found with { Currency = currency, Pair = pair }, side) : null;
    }

    // From the right, so that Bid/Ask Spread is a spread.
    [GeneratedRegex("spread|bid|ask|offer", RegexOptions.IgnoreCase | RegexOptions.RightToLeft)]
    private static partial Regex SideWord();

    [GeneratedRegex(@"spread|bid|ask|offer|mid|implied|volatility|vols?|\bin\b|percent|pct|decimal|pips|\bbps?\b", RegexOptions.IgnoreCase)]
    private static partial Regex Noise();
}
