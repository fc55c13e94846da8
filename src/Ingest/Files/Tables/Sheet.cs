namespace LsvStream.Ingest.Files.Tables;

/// <summary>The rows of a worksheet or a delimited file, without the empty ones.</summary>
/// <param name="Place">The file, and the sheet's name in a workbook.</param>
/// <param name="Rows">In order.</param>
/// <param name="Separator">What parted the cells; null in a workbook.</param>
internal sealed record Sheet(Place Place, List<Row> Rows, char? Separator = null)
{
    /// <summary>The most cells that one file may have, empty ones included.</summary>
    public const int MaxCells = 4_000_000;

    public static string TooManyCells => $"The file has more than {MaxCells:N0} cells. Split it, or use JSON Lines.";
}

/// <summary>One cell: its text, and in a workbook the number or date that it stores.</summary>
/// <param name="Text">Trimmed.</param>
/// <param name="Value">A <see cref="double"/> or a <see cref="DateTime"/>.</param>
/// <param name="ShownAsPercent">The workbook stores a decimal and shows a percent.</param>
internal readonly record struct Cell(string Text, object? Value = null, bool ShownAsPercent = false)
{
    public bool IsBlank => Text.Length == 0;

    public bool IsNumberOrDate => Value is not null || NumberText.Recognises(Text) || DateText.Recognises(Text);

    /// <summary>Whether the cell says that there is no value, as people and Bloomberg's add-in do.</summary>
    public bool SaysMissing =>
        Text is "-" or "--" or "–" or "—" || (Value is null && Words.Squash(Text) is "na" or "nana" or "null" or "none");
}

internal sealed record Row(Place Place, Cell[] Cells)
{
    public IEnumerable<Cell> Filled => Cells.Where(cell => !cell.IsBlank);

    public string Text => string.Join(' ', Filled.Select(cell => cell.Text));

    /// <summary>A comment, a code fence or a total. A lone <c>#</c> word before other cells may be data, such as an id.</summary>
    public bool IsRemark =>
        Filled.First().Text is var first
        && (first.StartsWith("# ", StringComparison.Ordinal) || first.StartsWith("```", StringComparison.Ordinal)
            || (first.StartsWith('#') && (first.Length == 1 || Filled.Count() == 1))
            || first.ToUpperInvariant() is "TOTAL" or "TOTALS" or "AVERAGE");

    /// <summary>A cell past the end of the row, or in a column of -1, is blank.</summary>
    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : new("");

    /// <summary>Whether the row is a heading or a footnote, and not an entry of the table under <paramref name="header"/>.</summary>
    public bool IsCaption(Header header) =>
        !header.HoldsTrade(this) && !Filled.Any(cell => Words.ParseTenor(cell.Text).IsSuccess)
            && (IsRemark || Words.Squash(Filled.First().Text) is "date" or "asof" or "valuationdate" or "pair"
                || (Words.Squash(Filled.First().Text) == "spot" && header.IndexOf("type") < 0)
                || Filled.Count() == 1
                || (Filled.Count() <= 3 && !Filled.Any(cell => cell.IsNumberOrDate)));
}
