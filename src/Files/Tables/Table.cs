using LsvStream.Domain.Primitives;
using LsvStream.Files.Names;

namespace LsvStream.Files.Tables;

/// <summary>One table of a sheet, with what is needed to read its cells and somewhere to put the result.</summary>
internal sealed record Table(List<Row> Title, Header Header, List<Row> Body, CellReader Cells, InputCollector Input)
{
    private const int MaxColumnsNamed = 12;

    /// <summary>
    /// The rows that hold entries. Each heading or footnote among them is noted, so that none is lost unseen.
    /// </summary>
    public List<Row> Entries()
    {
        var rows = Body.ToLookup(row => row.IsCaption(Header));
        foreach (var caption in rows[true])
            Input.Note(caption.Place, $"Ignored the text {UserText.Quote(caption.Text)}.");
        return [.. rows[false]];
    }

    public void NoteIgnoredColumns(IEnumerable<int> used)
    {
        var ignored = Enumerable.Range(0, Header.Names.Length).Except(used)
            .Where(column => Header.Names[column].Length > 0 || Body.Exists(row => !row[column].IsBlank))
            .Select(Header.Label).Take(MaxColumnsNamed).ToList();
        if (ignored.Count > 0)
            Input.Note(Header.Place, $"Ignored {string.Join(", ", ignored)}.");
    }

    /// <summary>Whether the column holds a history's dates, which often have no name, or their ticker's.</summary>
    public bool DatesHistory(int column)
    {
        var words = Header.Names[column].Split(' ');
        var followsSeries = SeriesName.Parse(string.Join(' ', words[..^1])) is not null;
        var isNamedSo = words is [""] || Header.IsDateKey(Header.Key(column))
            || (followsSeries && Header.IsDateKey(Words.Squash(words[^1])));
        var filled = Body.Select(row => row[column]).Where(cell => !cell.IsBlank);
        return isNamedSo && filled.Any() && filled.All(cell => DateText.Recognises(cell.Text));
    }

    /// <summary>The row's time, from a column of times or dates or one of each; null if it has none.</summary>
    public Result<DateTimeOffset>? TimeOf(Row row, int timeColumn, int dateColumn) =>
        (row[dateColumn], row[timeColumn]) switch
        {
            ({ IsBlank: true }, { IsBlank: true }) => (Result<DateTimeOffset>?)null,
            (var date, { IsBlank: true }) => Cells.Time(date),
            (var date, var time) when date.IsBlank || DateText.Recognises(time.Text) => Cells.Time(time),
            var (date, time) => Cells.Time(date, time),
        };
}
