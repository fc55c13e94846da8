using LsvStream.Domain.Primitives;
using LsvStream.Files.Names;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

/// <summary>
/// A table with a series a column: a desk's vol grid, curves or points by tenor, or a history by date.
/// </summary>
internal sealed class WideTable
{
    private readonly Table table;
    private readonly List<IGrouping<Series, PriceColumn>> series;
    private readonly GridRows layout;

    private WideTable(Table table)
    {
        this.table = table;
        series = SeriesOf(table.Header);
        var namedPairs = series.Select(each => each.Key.Pair).OfType<CurrencyPair>().Distinct().ToList();
        layout = new(table, PriceColumns, namedPairs is [var only] ? only : null);
    }

    private IEnumerable<int> PriceColumns => series.SelectMany(each => each).Select(column => column.Index);

    /// <summary>
    /// Words such as "USD deposits" also make titles, so without vols there must be prices under them.
    /// </summary>
    public static bool Recognises(Header header) => SeriesOf(header).Exists(each =>
        each.Key.Measure == Measure.Vol
        || (header.Sample is [var first, ..] && each.Any(column => HoldsPrices(header, column.Index))
            && (each.Key.Tenor is not null || each.Key.Pair is not null || HasTenors(header))
            && first.Filled.Any(cell => cell.IsNumberOrDate)));

    /// <summary>Reads the table, or each of several that stand side by side.</summary>
    public static void Read(Table whole, EarlierGrids above)
    {
        HashSet<(CurrencyPair?, DateTimeOffset?, Series)> earlier = [];
        List<(Table Table, List<GridEntry> Entries)> grids = [];
        foreach (var table in SideBySide.Split(whole))
        {
            var entries = new WideTable(table).Entries();
            var vols = entries.Where(entry => entry.Series.Measure == Measure.Vol)
                .Select(entry => (entry.Pair, entry.Row.Time, entry.Series with { Pair = null, Currency = null }))
                .ToList();
            if (earlier.Overlaps(vols))
            {
                grids.ForEach(grid => EarlierGrids.RefuseOneSide(grid.Table));
                var start = table.Header.FirstColumn + 1;
                whole.Input.Note(table.Header.Place, $"Ignored the grid from column {start} on: it repeats the smile.");
                continue;
            }
            earlier.UnionWith(vols);
            grids.Add((table, entries));
        }
        // A grid of risk reversals alone is in the units of the vols beside it.
        var prices = new GridPrices(whole, [.. grids.SelectMany(grid => grid.Entries)]);
        foreach (var (table, entries) in grids)
            new GridQuotes(table, prices, above).Read(entries);
    }

    private static bool HoldsPrices(Header header, int column) =>
        header.Sample.Exists(row => row[column].IsNumberOrDate || row[column].Text.Contains('/'));

    private static bool HasTenors(Header header) =>
        header.YearsColumn >= 0
        || header.Sample.Exists(row => row.Filled.Any(cell => Words.ParseTenor(cell.Text).IsSuccess));

    private static List<IGrouping<Series, PriceColumn>> SeriesOf(Header header) =>
    [
        .. from column in header.Names.Index()
           let named = SeriesName.Parse(column.Item)
           where named is not null
           group new PriceColumn(header, column.Index) by named,
    ];

    private List<GridEntry> Entries()
    {
        CheckNames();
        var shared = SharedTenor();
        var isByTenor = layout.HasTenors || series.Exists(each => NeedsTenor(each.Key) && shared is null);
        var rows = layout.Read(
            isEntry: row => IsSpotRow(row) || (!isByTenor && PriceColumns.Any(column => row[column].IsNumberOrDate)),
            needsTenor: row => isByTenor && !IsSpotRow(row));
        CheckOneRowATenor(rows);
        table.NoteIgnoredColumns([.. layout.Columns, .. PriceColumns]);
        return
        [
            .. from row in rows
               from each in series
               let named = IsSpotRow(row.Row) ? AsSpot(each.Key) : WithTenor(each.Key, shared)
               where named is not null
               select new GridEntry(row, named, [.. each]),
        ];
    }

    private static bool NeedsTenor(Series named) => named is { Measure: not Measure.Spot, Tenor: null };

    private static Series WithTenor(Series named, Tenor? shared) =>
        NeedsTenor(named) ? named with { Tenor = shared } : named;

    /// <summary>
    /// The outright of a row called SP is the spot, and so is its figure where there are only points.
    /// </summary>
    private Series? AsSpot(Series named)
    {
        var holder = series.Exists(each => each.Key.Measure == Measure.Outright) ? Measure.Outright : Measure.Points;
        return named.Measure == holder || named.Measure == Measure.Spot ? named with { Measure = Measure.Spot } : null;
    }

    private bool IsSpotRow(Row row) =>
        series.Exists(each => each.Key.Measure is Measure.Outright or Measure.Points)
        && row.Filled.Any(GridRows.SaysSpot);

    /// <summary>In a history whose names give just one tenor, a column that gives none is of that one.</summary>
    private Tenor? SharedTenor()
    {
        var named = series.Select(each => each.Key.Tenor).OfType<Tenor>().Distinct().ToList();
        var unnamed = series.FindAll(each => NeedsTenor(each.Key));
        if (layout.HasTenors || unnamed.Count == 0 || named is not [var only])
            return null;
        var labels = string.Join(", ", unnamed.Select(each => each.First().Label));
        table.Input.Note(table.Header.Place, $"Took {labels} to be of {only}, the only tenor that the header names.");
        return only;
    }

    private void CheckNames()
    {
        var header = table.Header;
        if (Array.FindIndex(header.Names, SeriesName.LacksDelta) is >= 0 and var vague)
        {
            throw header.Place.Error(
                $"Name the delta of {header.Label(vague)}, as in 25RR or 10D Put. That can be done with --map.");
        }
        if (Array.FindIndex(header.Names, Header.IsSideWord) is >= 0 and var nameless)
            throw header.Place.Error(
                $"No name stands over {header.Label(nameless)}, so the header's rows may be out of line.");
        var sides = series.SelectMany(each => each.GroupBy(column => column.Side));
        if (sides.FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw header.Place.Error($"There is more than one {twice.Last().Label}.");
    }

    /// <summary>
    /// Rows of one tenor that differ only where we do not read are a long table, and half would be lost.
    /// </summary>
    private void CheckOneRowATenor(List<GridRow> rows)
    {
        var header = table.Header;
        var unread = Enumerable.Range(0, header.Names.Length).Except([.. layout.Columns, .. PriceColumns]).ToList();
        foreach (var same in rows.Where(row => row.Tenor is not null).GroupBy(row => (row.Pair, row.Time, row.Tenor)))
        {
            bool Varies(int column) =>
                same.Select(row => row.Row[column]).Where(cell => cell.IsNumberOrDate).Distinct().Count() > 1;
            if (unread.FirstOrDefault(Varies, -1) is >= 0 and var varying)
            {
                throw same.Last().Row.Place.Error(
                    $"{same.Key.Tenor} has several rows, which differ in {header.Label(varying)}. A table with a row "
                    + "for each tenor and delta needs a column of pillars, such as ATM and 25P, and one of vols.");
            }
        }
    }
}
