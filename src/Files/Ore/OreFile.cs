using System.Text.RegularExpressions;
using LsvStream.Domain.Primitives;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Ore;

/// <summary>The market data format of the Open Source Risk Engine: a date, a key and a value on each line.</summary>
internal static partial class OreFile
{
    private const int RowsToTry = 200;

    /// <summary>
    /// A date in three words, the key, the value and a remark. A wider row belongs to some other table.
    /// </summary>
    private const int MaxCellsInLine = 6;

    public static bool Recognises(Sheet sheet) =>
        sheet.Rows.Take(RowsToTry).Where(row => !IsComment(row)).Select(SplitOnSpaces)
            .Any(row => KeyColumn(row) is > 0 and var key && row[key + 1].IsNumberOrDate
                && row.Filled.Count() <= MaxCellsInLine);

    public static void Read(Sheet sheet, InputCollector input)
    {
        var rows = sheet.Rows.Where(row => !IsComment(row)).Select(SplitOnSpaces).SkipWhile(row => KeyColumn(row) < 0)
            .ToList();
        var cells = new CellReader(sheet with { Rows = rows }, input);
        var lines = rows.Select(row => ReadLine(row, cells)).ToList();
        var days = lines.GroupBy(line => line.Time).OrderBy(day => day.Key).ToList();
        var described = days.FindLast(day => !(DateOnly.FromDateTime(day.Key.UtcDateTime) > input.Hints.Until));
        foreach (var day in days)
        {
            var market = new OreMarket([.. day], input);
            foreach (var (quote, line) in market.Quotes)
                input.AddFromTable(quote, line.Place);
            foreach (var note in day == described ? market.Notes : [])
                input.Note(sheet.Place, note);
        }
    }

    private static OreLine ReadLine(Row row, CellReader cells)
    {
        var key = KeyColumn(row);
        var dateCells = row.Cells.Take(key).Where(cell => !cell.IsBlank).ToList();
        if (dateCells.Count == 0 || row[key + 1].IsBlank || row[key + 2].IsNumberOrDate)
            throw row.Place.Error(
                $"Expected a date, a key and one value, as in 20250210 FX/RATE/EUR/USD 1.04, "
                + $"not {UserText.Quote(row.Text)}.");
        var date = dateCells is [var only] ? only : new Cell(string.Join(' ', dateCells.Select(cell => cell.Text)));
        var parts = Words.Plain(row[key].Text).ToUpperInvariant().Split('/');
        return new(row.Place, row.Place.Take(cells.Time(date)), parts, cells.Number(row[key + 1]));
    }

    private static bool IsComment(Row row) => row.IsRemark || row.Cells[0].Text.StartsWith('#');

    private static int KeyColumn(Row row) => Array.FindIndex(row.Cells, cell => Key().IsMatch(cell.Text));

    /// <summary>ORE's own files part their cells with any mix of spaces and tabs.</summary>
    private static Row SplitOnSpaces(Row row) => KeyColumn(row) >= 0 ? row : row with
    {
        Cells = [.. row.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Select(text => new Cell(text))],
    };

    [GeneratedRegex(@"^[A-Z_]{2,40}/[A-Z_]{4,40}/[^\s,;|""]+$", RegexOptions.IgnoreCase)]
    private static partial Regex Key();
}
