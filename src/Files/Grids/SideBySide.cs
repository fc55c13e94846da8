using LsvStream.Files.Names;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

/// <summary>Parts grids that stand side by side. Each has its own tenors or dates, before its prices.</summary>
internal static class SideBySide
{
    public static List<Table> Split(Table table)
    {
        var starts = Starts(table);
        if (starts.Count < 2)
            return [table];
        var blocks = starts.Zip([.. starts.Skip(1), int.MaxValue], (start, end) => new Block(start, end)).ToList();
        var hasSeveralPairs = table.Title.SelectMany(row => CurrencyCodes.PairsIn(row.Text)).Distinct().Count() > 1;
        // A title's row is for all the grids, unless each has its own or the pairs differ. A date is always for all.
        bool IsShared(Row row) => blocks.Count(block => block.Of(row).Filled.Any()) == 1
            && (!hasSeveralPairs || (DateText.FindAll(row.Text).Any() && !CurrencyCodes.PairsIn(row.Text).Any()));
        return blocks.ConvertAll(block => table with
        {
            Title = [.. table.Title.Select(row => IsShared(row) ? row : block.Of(row)).Where(row => row.Filled.Any())],
            Header = table.Header.Part(block.Start, block.End),
            Body = [.. table.Body.Select(block.Of).Where(row => row.Filled.Any())],
        });
    }

    private static List<int> Starts(Table table)
    {
        var names = table.Header.Names;
        bool HoldsTenors(int column) => table.Body.Exists(row => Words.ParseTenor(row[column].Text).IsSuccess);
        var others = Enumerable.Range(0, names.Length).Where(column => SeriesName.Parse(names[column]) is null);
        Func<int, bool> isAxis = others.Any(HoldsTenors) ? HoldsTenors : table.DatesHistory;
        List<int> starts = [0];
        var hasPrices = false;
        var hasAxis = false;
        for (var column = 0; column < names.Length; column++)
        {
            if (SeriesName.Parse(names[column]) is not null)
            {
                hasPrices = true;
            }
            else if (isAxis(column))
            {
                if (hasPrices && hasAxis && names.Skip(column).Any(name => SeriesName.Parse(name) is not null))
                {
                    starts.Add(column);
                    hasPrices = false;
                }
                hasAxis = true;
            }
        }
        return starts;
    }

    private sealed record Block(int Start, int End)
    {
        public Row Of(Row row) => row.Part(Start, End);
    }
}
