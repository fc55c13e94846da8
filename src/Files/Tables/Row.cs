namespace LsvStream.Files.Tables;

/// <summary>A row with at least one cell that is not blank.</summary>
internal sealed record Row(Place Place, Cell[] Cells)
{
    public IEnumerable<Cell> Filled => Cells.Where(cell => !cell.IsBlank);

    public string Text => string.Join(' ', Filled.Select(cell => cell.Text));

    /// <summary>
    /// A comment, a code fence or a total. A lone <c>#</c> word before other cells may be data, such as an id.
    /// </summary>
    public bool IsRemark =>
        Filled.First().Text is var first
        && (first.StartsWith("# ", StringComparison.Ordinal) || first.StartsWith("```", StringComparison.Ordinal)
            || (first.StartsWith('#') && (first.Length == 1 || Filled.Count() == 1))
            || first.ToUpperInvariant() is "TOTAL" or "TOTALS" or "AVERAGE");

    /// <summary>A cell past the end of the row, or in a column of -1, is blank.</summary>
    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : new("");

    /// <summary>The cells from one column up to another, which may all be blank.</summary>
    public Row Part(int start, int end) =>
        this with { Cells = Cells[Math.Min(start, Cells.Length)..Math.Min(end, Cells.Length)] };

    /// <summary>Whether the row is a heading or a footnote, and not an entry of the table under the header.</summary>
    public bool IsCaption(Header header) =>
        !header.MarksAsEntry(this)
        && !Filled.Any(cell => Words.ParseTenor(cell.Text).IsSuccess)
        && (IsRemark || IsLabelledValue || IsFewWords);

    private bool IsFewWords => Filled.Count() == 1 || (Filled.Count() <= 3 && !Filled.Any(cell => cell.IsNumberOrDate));

    private bool IsLabelledValue =>
        Words.Squash(Filled.First().Text) is "date" or "asof" or "valuationdate" or "pair" or "spot";
}
