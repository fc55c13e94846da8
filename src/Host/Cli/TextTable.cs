using Spectre.Console;

namespace LsvStream.Host.Cli;

/// <summary>Rows of text under headers. A column whose cells are numbers is aligned to the right.</summary>
internal sealed class TextTable(params string[] headers)
{
    private readonly List<string[]> rows = [];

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
            columns, (cell, column) => column.Right ? cell.PadLeft(column.Width) : cell.PadRight(column.Width))).TrimEnd());
    }

    public Table ForTerminal()
    {
        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey);
        foreach (var (column, header) in headers.Index())
        {
            var numeric = IsNumeric(column);
            table.AddColumn(new TableColumn(new Text(header, new Style(decoration: Decoration.Bold)))
            {
                Alignment = numeric ? Justify.Right : Justify.Left,
                NoWrap = numeric,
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
