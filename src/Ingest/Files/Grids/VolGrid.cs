using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Ingest.Files.Tables;

namespace LsvStream.Ingest.Files.Grids;

/// <summary>The desk's grid: a tenor a row, and across it the smile, with perhaps the forward points and rates.</summary>
internal sealed class VolGrid(Table table)
{
    private readonly GridTitle title = new(table);
    private readonly List<GridColumn> columns = [.. GridColumn.AllOf(table.Header)];
    private readonly Dictionary<(InstrumentKey, DateTimeOffset), Quote> seen = [];
    private readonly Dictionary<CurrencyPair, VolUnits> unitsUsed = [];

    public static bool Recognises(Header header) => GridColumn.AllOf(header).Any(column => column.Item.Type == QuoteType.FxVol);

    public static void Read(Table table) => new VolGrid(table).ReadAll();

    private void ReadAll()
    {
        var header = table.Header;
        if (Array.FindIndex(header.Names, GridColumn.LacksDelta) is >= 0 and var vague)
            throw header.Place.Error($"Name the delta of {header.Label(vague)}, as in 25RR or 10D Put.");
        if (columns.GroupBy(column => (column.Item, column.Side)).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw header.Place.Error($"There is more than one {header.Label(twice.Last().Index)}.");
        var layout = new GridRows(table, title, columns);
        var rows = layout.Read();
        table.NoteIgnoredColumns([.. layout.Columns, .. columns.Select(column => column.Index)]);
        var items = columns.GroupBy(column => column.Item).ToList();
        var rowsByPair = rows.ToLookup(row => row.Pair);
        if (rowsByPair.Count == 1 && title.Spot is { } spot)
            Add(new FxSpotQuote(rows[0].Time, rows[0].Pair, spot), header.Place);
        foreach (var row in rows)
        {
            foreach (var item in items)
            {
                if (Price(row, item, rowsByPair[row.Pair]) is { } price)
                    Add(QuoteOf(row, item.Key, price), row.Row.Place);
            }
        }
        foreach (var group in rowsByPair)
        {
            var units = unitsUsed.TryGetValue(group.Key, out var used) ? $", as {EnumWords<VolUnits>.Of(used)}s" : "";
            var date = group.Max(row => row.Time).UtcDateTime;
            table.Input.Note(header.Place, $"Read {group.Count()} rows of {group.Key} vols to {date:yyyy-MM-dd}{units}.");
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

    private double? Price(GridRow row, IGrouping<GridItem, GridColumn> item, IEnumerable<GridRow> rowsOfPair)
    {
        Result<double>? Side(GridSide side)
        {
            if (item.FirstOrDefault(column => column.Side == side) is not { } column
                || row.Row[column.Index] is { IsBlank: true } or { SaysMissing: true })
                return null;
            return table.Cells.Number(row.Row[column.Index], item.Key.IsDecimal).Then<Amount, double>(amount =>
                amount.HasUnit || !item.Key.IsDecimal
                    ? amount.Value
                    : amount.AsDecimal(table.Header.Divisor(column.Index) ?? Divisor(row.Pair, rowsOfPair)));
        }

        var price = Side(GridSide.Mid) ?? Sides.Mid(Side(GridSide.Bid), Side(GridSide.Ask));
        var label = table.Header.Label(item.First().Index);
        if (price is null && item.Key.Type == QuoteType.FxVol)
            table.Input.Note(row.Row.Place, $"{row.Tenor} has no value in {label}.");
        return price?.Failure is { } failure ? throw row.Row.Place.Error($"In {label}, {failure.Message}") : price?.Value;
    }

    private double Divisor(CurrencyPair pair, IEnumerable<GridRow> rows)
    {
        if (!unitsUsed.TryGetValue(pair, out var units))
        {
            var vols =
                from row in rows
                from column in columns
                where column.Item.IsOutrightVol && column.Side != GridSide.Spread
                let amount = table.Cells.Number(row.Row[column.Index], isSmall: true)
                where amount is { IsSuccess: true, Value.HasUnit: false }
                select (amount.Value.Value, row.Row.Place);
            unitsUsed[pair] = units = table.Input.Hints.Units ?? GridUnits.Infer([.. vols], pair, title.SaysPercent)
                ?? throw table.Header.Place.Error(
                    "The grid's numbers could be percents or decimals. Say which with --units percent or --units decimal.");
        }
        return units == VolUnits.Percent ? 100 : 1;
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
            _ when item.Currency == pair.Domestic => OnForeignCurrency(new(row.Time, pair, row.Tenor, item.Pillar, price, row.Expiry)),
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
