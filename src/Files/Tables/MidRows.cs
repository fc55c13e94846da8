using LsvStream.Domain.Primitives;
using LsvStream.Files.Names;

namespace LsvStream.Files.Tables;

/// <summary>Picks the mids from a table that gives a row to each side of a price, or to each of its fields.</summary>
internal static class MidRows
{
    /// <summary>The table without the rows that a column calls a bid, an ask or a spread.</summary>
    public static Table OfSides(Table table)
    {
        bool IsOneSide(Cell cell) => Header.IsSideWord(cell.Text) && SeriesName.SideOf(cell.Text) != PriceSide.Mid;
        var side = table.Header.IndexOf("side", "bidask", "pricetype");
        return Keeping(table, side, cell => !IsOneSide(cell));
    }

    /// <summary>The table without the rows of a vendor's other fields, such as the day's change.</summary>
    public static Table OfFields(Table table) => Keeping(table, table.Header.IndexOf("field", "fieldname"), cell =>
    {
        var name = table.Header.Map.Apply(cell.Text);
        return cell.IsBlank || SeriesName.Parse(name) is not null
            || (SeriesName.IsBarePrice(name) && SeriesName.SideOf(name) == PriceSide.Mid);
    });

    private static Table Keeping(Table table, int column, Func<Cell, bool> isMid)
    {
        if (column < 0)
            return table;
        var rows = table.Body.ToLookup(row => isMid(row[column]));
        if (rows[false].Any() && rows[true].All(row => row.IsCaption(table.Header)))
        {
            throw table.Header.Place.Error(
                $"By {table.Header.Label(column)}, no row holds a mid. Give bids and asks a column each, "
                + "or leave that column out with --map NAME=ignore.");
        }
        foreach (var others in rows[false].GroupBy(row => row[column].Text))
            table.Input.Note(others.First().Place, $"Ignored {others.Count()} rows of {UserText.Quote(others.Key)}.");
        return table with { Body = [.. rows[true]] };
    }
}
