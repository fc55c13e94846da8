using Spectre.Console;

namespace LsvStream.Host.Cli;

/// <summary>Rows of text under headers. A column whose cells are numbers is aligned to the right.</summary>
internal sealed class TextTable(params string[] headers)
{
    private readonly List<string[]> rows = [];

    /// <summary>
    /// The columns that <see cref="ForTerminal"/> takes with no cell wrapped: each has a rule and two margins.
    /// </summary>
    public int BorderedWidth => 1 + headers.Select((_, column) => Width(column) + 3).Sum();

    public TextTable Add(params string[] cells)
    {
        rows.Add([.. headers.Select((_, column) => column < cells.Length ? OneLine(cells[column]) : "")]);
        return this;
    }

    /// <summary>Columns padded with spaces and nothing else, for pipes and files.</summary>
    public IEnumerable<string> PlainLines()
    {
        var columns = headers.Select((_, column) => (Width: Width(column), Right: IsNumeric(column))).ToArray();
        return rows.Prepend(headers).Select(row => string.Join("  ", row.Zip(
            columns, (cell, column) =>
                column.Right ? cell.PadLeft(column.Width) : cell.PadRight(column.Width))).TrimEnd());
    }

    public Table ForTerminal()
    {
        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey);
        foreach (var (column, header) in headers.Index())
        {
            table.AddColumn(new TableColumn(new Text(header, new Style(decoration: Decoration.Bold)))
            {
                Alignment = IsNumeric(column) ? Justify.Right : Justify.Left,
            });
        }
        foreach (var row in rows)
            table.AddRow(row.Select(cell => new Text(cell)));
        return table;
    }

    private int Width(int column) => rows.Prepend(headers).Max(row => row[column].Length);

    private bool IsNumeric(int column) =>
        rows.Select(row => row[column]).Where(cell => cell is not ("" or "-")).ToList() is { Count: > 0 } cells
        && cells.All(cell => double.TryParse(cell.Split(' ')[0].TrimEnd('%'), out _));

    private static string OneLine(string cell) => string.Concat(cell.Select(c => char.IsControl(c) ? '?' : c));
}
