namespace LsvStream.Files.Tables;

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
        Text is "-" or "--" or "–" or "—"
        || (Value is null && Words.Squash(Text) is "na" or "nana" or "nan" or "null" or "none");
}
