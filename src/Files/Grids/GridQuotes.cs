using LsvStream.Domain.Quotes;
using LsvStream.Files.Names;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

/// <summary>Makes quotes of a table's entries, whether its series run across or down, and says what it read.</summary>
internal sealed class GridQuotes(Table table, GridPrices prices, EarlierGrids earlier)
{
    private const int MaxGapsNamed = 30;

    private readonly Dictionary<(InstrumentKey, DateTimeOffset), Quote> seen = [];

    public void Read(List<GridEntry> entries)
    {
        var priced = entries.ConvertAll(entry => new Priced(entry, prices.Of(entry)));
        var found = priced.FindAll(each => each.Price is not null);
        RequireFlags(found.ConvertAll(each => each.Entry), prices.LacksUnits);
        var direct = found.Where(each => each.Entry.Series.Measure != Measure.Outright);
        if (!earlier.Admit(table, direct.Select(each => QuoteOf(each.Entry, each.Price!.Value))))
            return;

        var rows = entries.Select(entry => entry.Row).DistinctBy(row => row.Pair).ToList();
        if (rows is [{ Pair: { } only, Time: { } time }] && new GridTitle(table).Spot is { } spot)
            Add(new FxSpotQuote(time, only, spot), table.Header.Place);
        var added = found.FindAll(each => Add(each.Entry, each.Price!.Value)).ConvertAll(each => each.Entry);

        NoteGaps(priced.Where(each => each.Price is null).Select(each => each.Entry));
        if (added.Exists(entry => entry.Series.Measure == Measure.PlainRate))
            Note("Took the rates for continuous Act/365 zero rates. To say otherwise: --map \"r_dom=USD depo\".");
        foreach (var pair in added.GroupBy(entry => entry.Pair))
        {
            var units = prices.UnitsUsed(pair.Key) is { } used ? $", as {EnumWords<VolUnits>.Of(used)}s" : "";
            var date = pair.Max(entry => entry.Row.Time!.Value).UtcDateTime;
            Note($"Read {pair.Count()} {pair.Key?.ToString() ?? "rate"} quotes dated {date:yyyy-MM-dd}{units}.");
        }
    }

    private static Quote QuoteOf(GridEntry entry, double price)
    {
        var time = entry.Row.Time!.Value;
        var tenor = entry.Tenor.GetValueOrDefault();
        var pair = entry.Pair.GetValueOrDefault();
        var currency = entry.Currency.GetValueOrDefault();
        return entry.Series.Measure switch
        {
            Measure.Spot => new FxSpotQuote(time, pair, price),
            Measure.Points => new FxForwardQuote(time, pair, tenor, price),
            Measure.Swap when tenor.ApproximateYears > 1 => new SwapQuote(time, currency, tenor, price),
            Measure.Deposit or Measure.Swap => new DepositQuote(time, currency, tenor, price),
            Measure.Zero or Measure.PlainRate => new ZeroQuote(time, currency, tenor, price),
            Measure.NormalCap => new CapQuote(time, currency, tenor, CapVolType.Normal, price),
            Measure.BlackCap => new CapQuote(time, currency, tenor, CapVolType.Black, price),
            _ when currency == pair.Foreign => Vol(),
            _ when currency == pair.Domestic => Mirror.OfSmile(Vol()),
            _ => throw entry.Place.Error($"The grid has options on {currency}, which is not a currency of {pair}."),
        };

        FxVolQuote Vol() => new(time, pair, Words.AsOptionTenor(tenor), entry.Series.Pillar, price, entry.Row.Expiry);
    }

    /// <summary>Names everything that the user must add, so that one more try is enough.</summary>
    private void RequireFlags(List<GridEntry> entries, bool lacksUnits)
    {
        List<string> needs = [];
        if (entries.Exists(entry => entry.Pair is null && entry.Series.NeedsPair))
            needs.Add("The table does not name its pair: give --pair, such as --pair EURUSD.");
        if (entries.Exists(entry => entry.Row.Time is null))
            needs.Add("The table has no date: give --date, such as --date 2025-02-10.");
        if (lacksUnits)
            needs.Add("Its numbers could be percents or decimals: give --units percent or --units decimal.");
        if (needs.Count > 0)
            throw table.Header.Place.Error(string.Join(' ', needs));
    }

    /// <summary>Whether that made a quote that had not been read.</summary>
    private bool Add(GridEntry entry, double price)
    {
        // Among points, the row of spot may just say that it has none.
        if (entry.Series.Measure == Measure.Spot && price == 0 && entry.Row.Row.Filled.Any(GridRows.SaysSpot))
            return false;
        if (entry.Series.Measure != Measure.Outright)
            return Add(QuoteOf(entry, price), entry.Place);
        table.Input.Add(new Outright(entry.Row.Time!.Value, entry.Pair!.Value, entry.Tenor!.Value, price, entry.Place));
        return false;
    }

    private bool Add(Quote quote, Place place)
    {
        var key = InstrumentKey.Of(quote);
        var isNew = seen.TryAdd((key, quote.Time), quote);
        if (isNew)
            table.Input.AddFromTable(quote, place);
        else if (seen[(key, quote.Time)] != quote)
            throw place.Error($"{key} is given twice for the same time, with different values.");
        return isNew;
    }

    private void NoteGaps(IEnumerable<GridEntry> gaps)
    {
        foreach (var column in gaps.Where(gap => gap.Series.Measure == Measure.Vol)
            .GroupBy(gap => gap.Columns[0].Index))
        {
            var places = column.Select(gap => gap.Row.Tenor?.ToString() ?? $"row {gap.Place.Line}").Distinct();
            var named = string.Join(", ", places.Take(MaxGapsNamed));
            Note($"Left out the gaps in {table.Header.Label(column.Key)}: {named}.");
        }
    }

    private void Note(string text) => table.Input.Note(table.Header.Place, text);

    private sealed record Priced(GridEntry Entry, double? Price);
}
