using LsvStream.Files.Names;

namespace LsvStream.Files.Tables;

/// <summary>Brings a sheet that has no header of words to a shape that has one.</summary>
internal static class SheetShapes
{
    /// <summary>Only so many rows of titles are looked through.</summary>
    private const int RowsToTry = 30;

    /// <summary>The sheet turned or given a header, in each way that could apply.</summary>
    public static IEnumerable<Sheet> Alternatives(Sheet sheet, ColumnMap map)
    {
        for (var top = 0; top < Math.Min(RowsToTry, sheet.Rows.Count); top++)
        {
            var row = sheet.Rows[top];
            if (top + 1 < sheet.Rows.Count && IsAxis(row) && NamesSeries(sheet.Rows[top + 1][0], map))
                yield return Turned(sheet, top);
            if (row.Cells is [var ticker, var price] && price.IsNumberOrDate
                && VendorCodes.Parse(ticker.Text) is not null)
                yield return Headed(sheet, top, ["Ticker", "Value"]);
            if (map.NumbersColumns && row.Filled.Any(cell => cell.IsNumberOrDate) && row.Filled.Count() > 1)
                yield return Headed(sheet, top, [.. row.Cells.Select((_, column) => $"Column #{column + 1}")]);
        }
    }

    private static bool NamesSeries(Cell cell, ColumnMap map) => SeriesName.Parse(map.Apply(cell.Text)) is not null;

    private static bool IsAxis(Row row) =>
        row.Cells.Skip(1).Where(cell => !cell.IsBlank).ToList() is { Count: > 0 } cells
        && (cells.TrueForAll(cell => DateText.Recognises(cell.Text))
            || cells.TrueForAll(cell => Words.ParseTenor(cell.Text).IsSuccess));

    /// <summary>
    /// Dates or tenors across and series down become the reverse. Every row keeps the top one's place.
    /// </summary>
    private static Sheet Turned(Sheet sheet, int top)
    {
        var axis = sheet.Rows[top];
        var rows = sheet.Rows[top..].FindAll(row => row == axis || row.Filled.Count() > 1);
        var corner = new Cell(axis.Cells.Skip(1).Any(cell => DateText.Recognises(cell.Text)) ? "Date" : "Tenor");
        var turned =
            from column in Enumerable.Range(0, axis.Cells.Length)
            where column == 0 || !axis[column].IsBlank
            select new Row(axis.Place, [.. rows.Select(row => row == axis && column == 0 ? corner : row[column])]);
        return sheet with { Rows = [.. sheet.Rows[..top], .. turned] };
    }

    private static Sheet Headed(Sheet sheet, int top, string[] names)
    {
        var header = new Row(sheet.Rows[top].Place, [.. names.Select(name => new Cell(name))]);
        return sheet with { Rows = [.. sheet.Rows[..top], header, .. sheet.Rows[top..]] };
    }
}
