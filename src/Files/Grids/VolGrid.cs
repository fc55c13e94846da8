using LsvStream.Domain.Quotes;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

/// <summary>The desk's grid: a tenor a row, and across it the smile, with perhaps the forward points and rates.</summary>
internal sealed class VolGrid(Table table)
{
    private const int MaxTenorsNamed = 30;

    private readonly GridTitle title = new(table);
    private readonly List<GridColumn> columns = [.. GridColumn.AllOf(table.Header)];
    private readonly Dictionary<(InstrumentKey, DateTimeOffset), Quote> seen = [];

    public static bool Recognises(Header header) => GridColumn.AllOf(header).Any(column => column.Item.Type == QuoteType.FxVol);

    public static void Read(Table table) => new VolGrid(table).ReadAll();

    private void ReadAll()
    {
        var header = table.Header;
        if (Array.FindIndex(header.Names, GridColumn.LacksDelta) is >= 0 and var vague)
            throw header.Place.Error($"Name the delta of {header.Label(vague)}, as in 25RR or 10D Put.");
        if (Array.FindIndex(header.Names, Header.IsSideWord) is >= 0 and var nameless)
            throw header.Place.Error($"No name stands over {header.Label(nameless)}, so the header's rows may be out of line.");
        if (columns.GroupBy(column => (column.Item, column.Side)).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw header.Place.Error($"There is more than one {header.Label(twice.Last().Index)}.");
        var layout = new GridRows(table, title, columns);
        var rows = layout.Read();
        table.NoteIgnoredColumns([.. layout.Columns, .. columns.Select(column => column.Index)]);
        if (rows.DistinctBy(row => row.Pair).Count() == 1 && title.Spot is { } spot)
            Add(new FxSpotQuote(rows[0].Time, rows[0].Pair, spot), header.Place);
        var prices = new GridPrices(table, columns, rows, title.SaysPercent);
        var items = columns.GroupBy(column => column.Item).ToList();
        var cells = rows.SelectMany(_ => items, (row, item) => (Row: row, Item: item, Price: prices.Of(row, item))).ToList();
        foreach (var (row, item, price) in cells.Where(cell => cell.Price is not null))
            Add(QuoteOf(row, item.Key, price!.Value), row.Row.Place);
        var missingVols = cells.Where(cell => cell is { Price: null, Item.Key.Type: QuoteType.FxVol });
        foreach (var gaps in missingVols.GroupBy(cell => cell.Item))
        {
            var tenors = string.Join(", ", gaps.Select(gap => gap.Row.Tenor).Distinct().Take(MaxTenorsNamed));
            table.Input.Note(header.Place, $"Left out the gaps in {header.Label(gaps.Key.First().Index)}: {tenors}.");
        }
        foreach (var pair in cells.Where(cell => cell.Price is not null).GroupBy(cell => cell.Item.Key.Pair ?? cell.Row.Pair))
        {
            var units = prices.UnitsUsed(pair.Key) is { } used ? $", as {EnumWords<VolUnits>.Of(used)}s" : "";
            var date = pair.Max(cell => cell.Row.Time).UtcDateTime;
            table.Input.Note(header.Place, $"Read {pair.Count()} {pair.Key} quotes dated {date:yyyy-MM-dd}{units}.");
        }
    }

    private void Add(Quote quote, Place place)
    {
        var key = InstrumentKey.Of(quote);
        if (seen.TryAdd((key, quote.Time), quote))
            table.Input.AddFromTable(quote, place);
        else if (seen[(key, quote.Time)] != quote)
            throw place.Error($"{key} is given twice for the same time, with different values.");
    }

    private static Quote QuoteOf(GridRow row, GridItem item, double price)
    {
        var pair = item.Pair ?? row.Pair;
        return item.Type switch
        {
            QuoteType.FxSpot => new FxSpotQuote(row.Time, pair, price),
            QuoteType.FxForward => new FxForwardQuote(row.Time, pair, row.Tenor, price),
            QuoteType.Deposit => new DepositQuote(row.Time, item.Currency!.Value, row.Tenor, price),
            QuoteType.Zero => new ZeroQuote(row.Time, item.Currency!.Value, row.Tenor, price),
            _ when item.Currency == pair.Domestic =>
                OnForeignCurrency(new(row.Time, pair, row.Tenor, item.Pillar, price, row.Expiry)),
            _ when item.Currency is null || item.Currency == pair.Foreign =>
                new FxVolQuote(row.Time, pair, row.Tenor, item.Pillar, price, row.Expiry),
            _ => throw row.Row.Place.Error($"The grid has options on {item.Currency}, which is not a currency of {pair}."),
        };
    }

    /// <summary>A call on the yen is a put on USDJPY.</summary>
    private static FxVolQuote OnForeignCurrency(FxVolQuote onDomestic) => onDomestic.Pillar.Kind switch
    {
        PillarKind.Call => onDomestic with { Pillar = onDomestic.Pillar with { Kind = PillarKind.Put } },
        PillarKind.Put => onDomestic with { Pillar = onDomestic.Pillar with { Kind = PillarKind.Call } },
        PillarKind.RiskReversal => onDomestic with { Vol = -onDomestic.Vol },
        _ => onDomestic,
    };
}
