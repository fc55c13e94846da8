using LsvStream.Domain.Primitives;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Names;

/// <summary>
/// What the user says that a column or a row's label means: a name that is understood, to stand for it.
/// </summary>
/// <param name="Name">As the file has it, or the column's number from 1.</param>
/// <param name="Meaning">Such as <c>25RR</c>, <c>USD depo</c>, <c>tenor</c> or <c>ignore</c>.</param>
internal sealed record Renaming(string Name, string Meaning)
{
    public static Result<Renaming> Parse(string text)
    {
        // The last sign, since Refinitiv's codes end with one.
        var sign = text.LastIndexOf('=');
        return sign > 0 && !string.IsNullOrWhiteSpace(text[(sign + 1)..])
            ? new Renaming(text[..sign].Trim(), text[(sign + 1)..].Trim())
            : Failure.BadInput($"{UserText.Quote(text)} is not NAME=MEANING, such as vol_rr=25RR.");
    }
}

/// <summary>Applies the user's renamings, and remembers which ones matched.</summary>
internal sealed class ColumnMap(IReadOnlyList<Renaming> renamings)
{
    private readonly HashSet<Renaming> matched = [];

    public IEnumerable<Renaming> Unmatched => renamings.Except(matched);

    /// <summary>Whether columns are named by number, which can stand in for a header that the file lacks.</summary>
    public bool NumbersColumns => renamings.Any(renaming => renaming.Name.All(char.IsAsciiDigit));

    /// <param name="name">A column's name or a row's label.</param>
    /// <param name="column">The column's index; null for a label.</param>
    public string Apply(string name, int? column = null)
    {
        var key = renamings.Count == 0 ? "" : Words.Squash(name);
        // The very spelling comes first, since only punctuation tells -0.25 from 0.25.
        var renaming = renamings.LastOrDefault(each => each.Name == name || each.Name == $"{column + 1}")
            ?? renamings.LastOrDefault(each => key.Length > 0 && Words.Squash(each.Name) == key);
        if (renaming is null)
            return name;
        matched.Add(renaming);
        return renaming.Meaning;
    }
}
