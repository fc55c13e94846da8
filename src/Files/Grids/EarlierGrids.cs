using LsvStream.Domain.Quotes;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

/// <summary>
/// The vols and points that a file's grids have given. A later grid under the same headings may hold strikes, the
/// day's changes or the other side of the market, so it must not replace them unseen.
/// </summary>
internal sealed class EarlierGrids
{
    private readonly Dictionary<(InstrumentKey, DateTimeOffset), Given> given = [];

    /// <summary>For a grid that another repeats: were the other left out, bids would pass for mids.</summary>
    public static void RefuseOneSide(Table table)
    {
        if (new GridTitle(table).NamesOneSide)
        {
            throw table.Header.Place.Error(
                "The grid holds one side of the market, and another repeats it. Give the mids, or put bids and asks "
                + "under one header, as in ATM Bid and ATM Ask.");
        }
    }

    /// <summary>Remembers a grid's quotes, unless one contradicts a grid above. The grid is then noted.</summary>
    public bool Admit(Table table, IEnumerable<Quote> quotes)
    {
        var watched = quotes.Where(quote => quote is FxVolQuote or FxForwardQuote).Select(WithoutExpiry).ToList();
        var place = table.Header.Place;
        foreach (var quote in watched)
        {
            if (!given.TryGetValue(KeyOf(quote), out var earlier) || earlier.Quote == quote)
                continue;
            RefuseOneSide(earlier.Table);
            var other = earlier.Table.Header.Place;
            var conflict = $"gives {InstrumentKey.Of(quote)} another value for the same time";
            if (other.Sheet != place.Sheet)
                throw place.Error($"The grid {conflict} than {other}. Choose one with --sheet.");
            table.Input.Note(place, $"Ignored this grid: it {conflict} than the one on row {other.Line}.");
            return false;
        }
        watched.ForEach(quote => given.TryAdd(KeyOf(quote), new(quote, table)));
        return true;
    }

    private static (InstrumentKey, DateTimeOffset) KeyOf(Quote quote) => (InstrumentKey.Of(quote), quote.Time);

    private static Quote WithoutExpiry(Quote quote) => quote is FxVolQuote vol ? vol with { Expiry = null } : quote;

    private sealed record Given(Quote Quote, Table Table);
}
