using LsvStream.Domain.Primitives;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

/// <summary>One row of a grid, with the market that it belongs to.</summary>
internal sealed record GridRow(Row Row, CurrencyPair Pair, DateTimeOffset Time, Tenor Tenor, DateOnly? Expiry);

/// <summary>Works out each grid row's pair, time and tenor, from its own cells, the title or the user's flags.</summary>
internal sealed class GridRows
{
    private readonly Table table;
    private readonly Lazy<CurrencyPair> gridPair;
    private readonly Lazy<DateTimeOffset> gridTime;
    private readonly int pair, time, date, tenor, expiry;

    public GridRows(Table table, GridTitle title, List<GridColumn> prices)
    {
        this.table = table;
        var header = table.Header;
        (pair, time, date) = (header.PairColumn, header.TimeColumn, header.DateColumn);
        tenor = Enumerable.Range(0, header.Names.Length).Except(prices.Select(price => price.Index))
            .FirstOrDefault(column => table.Body.Exists(row => Words.ParseTenor(row[column].Text).IsSuccess), -1);
        (time, date) = (time == tenor ? -1 : time, date == tenor ? -1 : date);
        expiry = header.IndexOf("expirydate", "expdate", "expiry") is var found && found != tenor ? found : -1;
        gridPair = new(() => title.Pair ?? prices.Select(price => price.Item.Pair).FirstOrDefault(named => named is not null)
            ?? table.Input.Hints.Pair
            ?? throw header.Place.Error("The grid does not name its pair. Give it with --pair, such as --pair EURUSD."));
        gridTime = new(() => table.Input.HintedTime() ?? (title.Date is { } day
            ? table.Input.TimeOn(day)
            : throw header.Place.Error("The grid has no date. Give it with --date, such as --date 2025-02-10.")));
    }

    public IEnumerable<int> Columns => [pair, time, date, tenor, expiry];

    /// <summary>A pair or a date that is written once, or as a heading, holds for the rows under it.</summary>
    public List<GridRow> Read()
    {
        var rows = new List<GridRow>();
        (CurrencyPair? Pair, DateTimeOffset? Time) above = default;
        foreach (var row in table.Body.Where(row => row[tenor].Text is not ['#', >= '0' and <= '9', ..]))
        {
            if (row.IsCaption(table.Header))
            {
                if (CurrencyCodes.PairsIn(row.Text).ToList() is [var heading])
                    above.Pair = heading;
                else
                    table.Input.Note(row.Place, $"Ignored the text {UserText.Quote(row.Text)}.");
                continue;
            }
            if (tenor < 0)
                throw table.Header.Place.Error("The grid has no column of tenors, such as 1W, 3M and 1Y.");
            if (row[tenor].IsBlank)
                throw row.Place.Error($"The row has no tenor, and is not part of the header on row {table.Header.Place.Line}.");
            above.Pair = row[pair].IsBlank ? above.Pair ?? gridPair.Value : row.Place.Take(Words.ParsePair(row[pair].Text));
            above.Time = table.TimeOf(row, time, date) is { } own ? row.Place.Take(own) : above.Time ?? gridTime.Value;
            rows.Add(new(
                row, above.Pair.Value, above.Time.Value, Words.AsOptionTenor(row.Place.Take(Words.ParseTenor(row[tenor].Text))),
                row[expiry].IsBlank ? null : row.Place.Take(table.Cells.Date(row[expiry]))));
        }
        return rows;
    }
}
