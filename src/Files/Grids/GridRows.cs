using LsvStream.Domain.Primitives;
using LsvStream.Files.Names;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

/// <summary>Works out each row's pair, time and tenor, from its own cells, the title or the user's flags.</summary>
internal sealed class GridRows
{
    private const int MonthsAYear = 12;

    // How far from a whole month a tenor in years may be, in months. A week is a quarter of one.
    private const double MonthTolerance = 0.05;

    private readonly Table table;
    private readonly Lazy<CurrencyPair?> gridPair;
    private readonly Lazy<DateTimeOffset?> gridTime;
    private readonly int pair;
    private readonly int time;
    private readonly int date;
    private readonly int tenor;
    private readonly int years;
    private readonly int expiry;
    private readonly int kind;

    /// <param name="table">The table.</param>
    /// <param name="taken">The columns of prices and of labels.</param>
    /// <param name="namedPair">The pair that a column's name gives.</param>
    public GridRows(Table table, IEnumerable<int> taken, CurrencyPair? namedPair)
    {
        this.table = table;
        var header = table.Header;
        var title = new GridTitle(table);
        List<int> free = [.. Enumerable.Range(0, header.Names.Length).Except(taken)];
        int FirstWith(Func<Cell, bool> test) =>
            free.FirstOrDefault(column => table.Body.Exists(row => test(row[column])), -1);
        int Unless(int column) => column == tenor ? -1 : column;

        years = header.YearsColumn;
        tenor = years >= 0 ? years : FirstWith(cell => Words.ParseTenor(cell.Text).IsSuccess);
        pair = header.PairColumn >= 0 ? header.PairColumn : header.IndexOf("underlying", "symbol", "cross");
        if (header.PairColumn < 0 && !(free.Contains(pair) && table.Body.Exists(row => NamesPair(row[pair]))))
            pair = free.FirstOrDefault(HoldsOnlyPairs, -1);
        time = Unless(header.TimeColumn);
        date = Unless(header.DateColumn);
        if (date < 0 && time < 0 && tenor < 0)
            date = free.FirstOrDefault(table.DatesHistory, -1);
        expiry = Unless(header.IndexOf("expirydate", "expdate", "expiry"));
        kind = FirstWith(IsNotVol) is >= 0 and var column && column == FirstWith(IsVol) ? column : -1;
        gridPair = new(() => title.Pair ?? namedPair ?? table.Input.Hints.Pair);
        gridTime = new(() => table.Input.HintedTime() ?? (title.Date is { } day ? table.Input.TimeOn(day) : null));
    }

    public IEnumerable<int> Columns => [pair, time, date, tenor, expiry, kind];

    public bool HasTenors => tenor >= 0;

    public static bool SaysSpot(Cell cell) => Words.Squash(cell.Text) is "sp" or "spot";

    /// <summary>A pair or a date that is written once, or as a heading, holds for the rows under it.</summary>
    /// <param name="isEntry">Tells a row of prices that has too few cells to be known from a heading.</param>
    /// <param name="needsTenor">Whether a row's prices rest on its tenor.</param>
    public List<GridRow> Read(Func<Row, bool> isEntry, Func<Row, bool> needsTenor)
    {
        List<GridRow> rows = [];
        List<Row> otherKinds = [];
        CurrencyPair? pairAbove = null;
        DateTimeOffset? timeAbove = null;
        Cell tenorAbove = new("");
        foreach (var row in table.Body.Where(row => row[tenor].Text is not ['#', >= '0' and <= '9', ..]))
        {
            if (!isEntry(row) && row.IsCaption(table.Header))
            {
                if (CurrencyCodes.PairsIn(row.Text).ToList() is [var heading])
                    pairAbove = heading;
                else
                    table.Input.Note(row.Place, $"Ignored the text {UserText.Quote(row.Text)}.");
                continue;
            }
            // Where a tenor has a row of vols and one of strikes, it is written on the first.
            tenorAbove = kind >= 0 && row[tenor].IsBlank ? tenorAbove : row[tenor];
            pairAbove = row[pair].IsBlank
                ? pairAbove ?? gridPair.Value
                : row.Place.Take(Words.ParsePair(row[pair].Text));
            timeAbove = table.TimeOf(row, time, date) is { } own ? row.Place.Take(own) : timeAbove ?? gridTime.Value;
            if (kind >= 0 && !IsVol(row[kind]))
            {
                otherKinds.Add(row);
                continue;
            }
            DateOnly? expiryDate = row[expiry].IsBlank ? null : row.Place.Take(table.Cells.Date(row[expiry]));
            rows.Add(new(row, pairAbove, timeAbove, needsTenor(row) ? TenorOf(row, tenorAbove) : null, expiryDate));
        }
        foreach (var others in otherKinds.GroupBy(row => row[kind].Text))
            table.Input.Note(others.First().Place, $"Ignored {others.Count()} rows of {UserText.Quote(others.Key)}.");
        return rows;
    }

    private static bool NamesPair(Cell cell) => CurrencyCodes.PairsIn(cell.Text).Any();

    private static bool IsVol(Cell cell) => Words.Squash(cell.Text) is "vol" or "vols" or "volatility" or "impliedvol";

    private static bool IsNotVol(Cell cell) =>
        Words.Squash(cell.Text) is "strike" or "strikes" or "premium" or "price" or "spread" or "vega";

    /// <summary>Spot-next is a day from spot. Any other single day is overnight, as vol screens write it.</summary>
    private static Tenor NamedTenor(Row row, Cell cell)
    {
        var named = row.Place.Take(Words.ParseTenor(cell.Text));
        return Words.Squash(cell.Text) == "sn" ? named : Words.AsOptionTenor(named);
    }

    private bool HoldsOnlyPairs(int column)
    {
        var cells = table.Body.Select(row => row[column]).Where(cell => !cell.IsBlank);
        return cells.Any() && cells.All(cell => NamesPair(cell) && Words.ParsePair(cell.Text).IsSuccess);
    }

    private Tenor TenorOf(Row row, Cell cell)
    {
        if (!HasTenors)
            throw table.Header.Place.Error("The grid has no column of tenors, such as 1W, 3M and 1Y.");
        if (cell.IsBlank)
            throw row.Place.Error(
                $"The row has no tenor, and is not part of the header on row {table.Header.Place.Line}.");
        if (years < 0 || !cell.IsNumberOrDate)
            return NamedTenor(row, cell);
        var months = MonthsAYear * row.Place.Take(table.Cells.Number(cell, isSmall: true)).Value;
        return Math.Abs(months - Math.Round(months)) <= MonthTolerance
            ? row.Place.Take(Tenor.Parse($"{Math.Round(months)}M"))
            : throw row.Place.Error($"{UserText.Quote(cell.Text)} years is no whole month. Write a tenor such as 2W.");
    }
}
