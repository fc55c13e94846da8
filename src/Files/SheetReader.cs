using LsvStream.Files.Grids;
using LsvStream.Files.Ore;
using LsvStream.Files.Tables;

namespace LsvStream.Files;

/// <summary>Finds the tables on a sheet, one under another, and hands each to the reader of its layout.</summary>
internal static class SheetReader
{
    private const int MaxColumns = 256;

    /// <summary>Each row of mere words is tried as a header, which is slow.</summary>
    private const int MaxTextRows = 20_000;

    public static bool Recognises(Sheet sheet) => OreFile.Recognises(sheet) || HeadersOf(sheet).Any();

    public static void Read(string name, IReadOnlyList<Sheet> sheets, InputCollector input)
    {
        if (!sheets.Any(Recognises))
            throw new Place(name).Error(
                "No header row was found. A table of quotes needs the columns type, time, currency or pair, tenor, and rate, "
                + "vol or points; a vol grid needs columns such as ATM, 25RR and 25BF; trades need id and product. "
                + "Separate columns with commas, semicolons, tabs, bars or spaces.");
        foreach (var sheet in sheets)
        {
            if (OreFile.Recognises(sheet))
                OreFile.Read(sheet, input);
            else if (HeadersOf(sheet).ToList() is { Count: > 0 } headers)
                ReadTables(sheet, headers, input);
            else if (sheet.Rows.Count > 0)
                input.Note(sheet.Place, "Ignored, since it has no header row of quotes or trades.");
        }
    }

    private static void ReadTables(Sheet sheet, List<(Header Header, Action<Table> Read)> headers, InputCollector input)
    {
        var cells = new CellReader(sheet, input);
        var titleStart = 0;
        foreach (var (index, (header, read)) in headers.Index())
        {
            if (sheet.Separator is not null && header.Names.Length > MaxColumns)
                throw header.Place.Error($"The table has more than {MaxColumns} columns.");
            var end = index + 1 < headers.Count ? headers[index + 1].Header.FirstRow : sheet.Rows.Count;
            while (index + 1 < headers.Count && end > header.BodyRow && sheet.Rows[end - 1].IsCaption(header))
                end--;
            var body = sheet.Rows[header.BodyRow..end].Where(row => !row.IsRemark || header.MarksAsEntry(row)).ToList();
            if (sheet.Separator is { } separator)
                body.ForEach(row => header.CheckWidth(row, separator));
            read(new Table(sheet.Rows[titleStart..header.FirstRow], header, body, cells, input));
            titleStart = end;
        }
    }

    private static IEnumerable<(Header Header, Action<Table> Read)> HeadersOf(Sheet sheet)
    {
        for (var (row, textRows) = (0, 0); row < sheet.Rows.Count; row++)
        {
            if (Header.At(sheet.Rows, row) is not { } header)
                continue;
            if (++textRows > MaxTextRows)
                throw header.Place.Error($"More than {MaxTextRows:N0} rows hold no number, date or tenor.");
            if (ReaderOf(header) is not { } read)
                continue;
            yield return (header, read);
            row = header.BodyRow - 1;
        }
    }

    private static Action<Table>? ReaderOf(Header header) =>
        TradeTable.Recognises(header) ? TradeTable.Read
        : QuoteTable.Recognises(header) ? QuoteTable.Read
        : VolGrid.Recognises(header) ? VolGrid.Read
        : null;
}
