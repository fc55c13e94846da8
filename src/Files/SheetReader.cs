using LsvStream.Files.Grids;
using LsvStream.Files.Names;
using LsvStream.Files.Ore;
using LsvStream.Files.Tables;

namespace LsvStream.Files;

/// <summary>Finds the tables on a sheet, one under another, and hands each to the reader of its layout.</summary>
internal sealed class SheetReader(InputCollector input)
{
    /// <summary>Enough for a history of several pairs' whole surfaces.</summary>
    private const int MaxColumns = 1024;

    /// <summary>Each row of mere words is tried as a header, which is slow.</summary>
    private const int MaxTextRows = 20_000;

    private readonly EarlierGrids earlierGrids = new();

    private enum Layout
    {
        Trades,
        Quotes,
        Long,
        Wide,
    }

    private ColumnMap Map => input.Map;

    public bool Recognises(Sheet sheet) => OreFile.Recognises(sheet) || WithHeader(sheet) is not null;

    public void Read(string name, IReadOnlyList<Sheet> sheets)
    {
        if (!sheets.Any(Recognises))
            throw Diagnosis.Of(name, sheets, Map);
        foreach (var sheet in sheets)
        {
            if (OreFile.Recognises(sheet))
                OreFile.Read(sheet, input);
            else if (WithHeader(sheet) is { } headed)
                ReadTables(headed, [.. HeadersOf(headed)]);
            else if (sheet.Rows.Count > 0)
                input.Note(sheet.Place, "Ignored, since it has no header row of quotes or trades. --sheet tells more.");
        }
    }

    private static Layout? LayoutOf(Header header)
    {
        if (QuoteTable.HasTouches(header))
            return Layout.Quotes;
        if (TradeTable.Recognises(header))
            return Layout.Trades;
        if (LongTable.Recognises(header))
            return Layout.Long;
        if (QuoteTable.Recognises(header))
            return Layout.Quotes;
        return WideTable.Recognises(header) ? Layout.Wide : null;
    }

    private Sheet? WithHeader(Sheet sheet) =>
        SheetShapes.Alternatives(sheet, Map).Prepend(sheet).FirstOrDefault(shape => HeadersOf(shape).Any());

    private void ReadTables(Sheet sheet, List<Found> tables)
    {
        var cells = new CellReader(sheet, input);
        var titleStart = 0;
        foreach (var (index, (header, layout)) in tables.Index())
        {
            if (sheet.Separator is not null && header.Names.Length > MaxColumns)
                throw header.Place.Error($"The table has more than {MaxColumns} columns.");
            var isLast = index + 1 == tables.Count;
            var end = isLast ? sheet.Rows.Count : tables[index + 1].Header.FirstRow;
            while (!isLast && end > header.BodyRow && sheet.Rows[end - 1].IsCaption(header))
                end--;
            var body = sheet.Rows[header.BodyRow..end];
            if (layout == Layout.Wide)
                body = Workings.Above(body, header, input);
            body.RemoveAll(row => row.IsRemark && !header.MarksAsEntry(row));
            if (sheet.Separator is { } separator)
                body.ForEach(row => header.CheckWidth(row, separator));
            Read(new Table(sheet.Rows[titleStart..header.FirstRow], header, body, cells, input), layout);
            titleStart = end;
        }
    }

    private void Read(Table table, Layout layout)
    {
        switch (layout)
        {
            case Layout.Trades:
                TradeTable.Read(Diagnosis.OfTrades(table.Header) is { } refusal ? throw refusal : table);
                break;
            case Layout.Quotes:
                QuoteTable.Read(MidRows.OfSides(table));
                break;
            case Layout.Long:
                LongTable.Read(MidRows.OfFields(MidRows.OfSides(table)), earlierGrids);
                break;
            default:
                WideTable.Read(MidRows.OfSides(table), earlierGrids);
                break;
        }
    }

    private IEnumerable<Found> HeadersOf(Sheet sheet)
    {
        var textRows = 0;
        for (var row = 0; row < sheet.Rows.Count; row++)
        {
            if (Header.At(sheet.Rows, row, Map) is not { } header)
                continue;
            if (++textRows > MaxTextRows)
                throw header.Place.Error($"More than {MaxTextRows:N0} rows hold no number, date or tenor.");
            if (LayoutOf(header) is not { } layout)
                continue;
            yield return new(header, layout);
            row = header.BodyRow - 1;
        }
    }

    private sealed record Found(Header Header, Layout Layout);
}
