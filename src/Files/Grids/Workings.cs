using LsvStream.Files.Names;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

/// <summary>Finds where a grid by tenor ends and a sheet's own calculations begin.</summary>
internal static class Workings
{
    /// <summary>
    /// The rows above the workings, which are noted. They follow an empty row and do not go on the grid.
    /// </summary>
    public static List<Row> Above(List<Row> body, Header header, InputCollector input)
    {
        var tenors = body.Select(TenorColumn).FirstOrDefault(column => column >= 0, -1);
        var firstEntry = body.FindIndex(row => TenorColumn(row) >= 0);
        // A row that has its numbers where the first entry does goes on the grid, even with no tenor of its own.
        bool IsEntry(Row row) => Words.ParseTenor(row[tenors].Text).IsSuccess
            || NumberColumns(row).SequenceEqual(NumberColumns(body[firstEntry]));
        bool FollowsGap(int index) => body[index].Place.Line > body[index - 1].Place.Line + 1;

        // Where every other row is empty, an empty row says nothing.
        if (tenors < 0 || (body.Count > 2 && Enumerable.Range(1, body.Count - 1).All(FollowsGap)))
            return body;
        for (var index = firstEntry + 1; index < body.Count; index++)
        {
            var first = body[index];
            var isMistypedEntry = first[tenors].Text is [>= '0' and <= '9', ..] && !first[tenors].IsNumberOrDate;
            if (!FollowsGap(index) || IsEntry(first) || isMistypedEntry || CurrencyCodes.PairsIn(first.Text).Any())
                continue;
            var below = body[index..].TakeWhile(row => !CurrencyCodes.PairsIn(row.Text).Any())
                .Where(row => !row.IsCaption(header)).ToList();
            var above = body[..index].Select(row => row[tenors].Text).Where(text => text.Length > 0).ToHashSet();
            var isDated = header.DateColumn >= 0 || header.TimeColumn >= 0 || header.PairColumn >= 0;
            var hasTenors = below.Count == 0 || below.Exists(row => TenorColumn(row) == tenors);
            if (hasTenors && below.TrueForAll(row => IsEntry(row) && (isDated || !above.Contains(row[tenors].Text))))
                continue;
            input.Note(
                first.Place, $"Ignored {body.Count - index} rows of workings, from here to the end of the table.");
            return body[..index];
        }
        return body;
    }

    private static IEnumerable<int> NumberColumns(Row row) =>
        Enumerable.Range(0, row.Cells.Length).Where(column => row[column].IsNumberOrDate);

    private static int TenorColumn(Row row) =>
        Array.FindIndex(row.Cells, cell => Words.ParseTenor(cell.Text).IsSuccess);
}
