using LsvStream.Domain.Primitives;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

/// <summary>Turns a grid's cells into mids, as decimals.</summary>
internal sealed class GridPrices(Table table, List<GridColumn> columns, List<GridRow> rows, bool titleSaysPercent)
{
    private readonly ILookup<CurrencyPair, GridRow> rowsByPair = rows.ToLookup(row => row.Pair);
    private readonly Dictionary<CurrencyPair, VolUnits> units = [];

    /// <summary>Null if all of the pair's numbers had units of their own.</summary>
    public VolUnits? UnitsUsed(CurrencyPair pair) => units.TryGetValue(pair, out var used) ? used : null;

    /// <summary>The mid of an item's columns; null where the grid has a gap.</summary>
    public double? Of(GridRow row, IEnumerable<GridColumn> item)
    {
        Result<double>? Side(GridSide side) => item.FirstOrDefault(column => column.Side == side) is { } column
            ? SidesIn(row.Row[column.Index]).Select(cell => Number(cell, column, row)).ToList() switch
            {
                [var one] => one,
                [var bid, var ask] => Sides.Mid(bid, ask),
                _ => null,
            }
            : null;

        var price = Side(GridSide.Mid) ?? Sides.Mid(Side(GridSide.Bid), Side(GridSide.Ask));
        return price?.Failure is { } failure
            ? throw row.Row.Place.Error($"In {table.Header.Label(item.First().Index)}, {failure.Message}")
            : price?.Value;
    }

    /// <summary>None for a gap, and two for a cell such as <c>8.4/8.6</c>.</summary>
    private static Cell[] SidesIn(Cell cell) =>
        cell.IsBlank || cell.SaysMissing ? []
        : cell.Text.Split('/') is [var bid, var ask] && NumberText.Recognises(bid.Trim()) ? [new(bid.Trim()), new(ask.Trim())]
        : [cell];

    private Result<double> Number(Cell cell, GridColumn column, GridRow row) => column.Item.IsDecimal
        ? table.Cells.Decimal(cell, () => table.Header.Divisor(column.Index) ?? UnitsOf(column, row).Divisor())
        : table.Cells.Plain(cell);

    private VolUnits UnitsOf(GridColumn of, GridRow at)
    {
        var pair = of.Item.Pair ?? at.Pair;
        if (units.TryGetValue(pair, out var known))
            return known;
        var vols =
            from row in rowsByPair[at.Pair]
            from column in columns
            where column.Item.IsOutrightVol && column.Side != GridSide.Spread && (column.Item.Pair ?? row.Pair) == pair
            from cell in SidesIn(row.Row[column.Index])
            let amount = table.Cells.Number(cell, isSmall: true)
            where amount is { IsSuccess: true, Value.HasUnit: false }
            select (amount.Value.Value, row.Row.Place);
        var saysPercent = titleSaysPercent || columns.Exists(column => table.Header.Divisor(column.Index) == 100);
        return units[pair] = table.Input.Hints.Units ?? GridUnits.Infer([.. vols], pair, saysPercent)
            ?? throw table.Header.Place.Error(
                "The grid's numbers could be percents or decimals. Say which with --units percent or --units decimal.");
    }
}
