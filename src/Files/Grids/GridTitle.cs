using System.Text.RegularExpressions;
using LsvStream.Domain.Primitives;
using LsvStream.Files.Names;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

/// <summary>
/// What the rows above a grid say about it. What they give in two different ways counts as not given.
/// </summary>
internal sealed partial class GridTitle(Table table)
{
    /// <summary>The pair in the title, or else in the sheet's name.</summary>
    public CurrencyPair? Pair =>
        Only(table.Title.SelectMany(row => CurrencyCodes.PairsIn(Words.Plain(row.Text))))
        ?? Only(CurrencyCodes.PairsIn(table.Header.Place.Sheet ?? ""));

    public bool SaysPercent => table.Title.Exists(row => Percent().IsMatch(row.Text));

    /// <summary>Whether the title or the sheet's name speaks of bids alone, or of asks alone.</summary>
    public bool NamesOneSide =>
        table.Title.Select(row => row.Text).Append(table.Header.Place.Sheet ?? "")
            .SelectMany(text => Side().Matches(text)).Select(side => side.Groups[1].Value.ToUpperInvariant())
            .Distinct().ToList() is [not "MID"];

    /// <summary>The market's date. The date of an export or of settlement is not that.</summary>
    public DateOnly? Date => Only(
        from row in table.Title
        from text in DateText.FindAll(OtherDates().Replace(row.Text, ""))
        select row.Place.Take(table.Cells.Date(new(text))));

    public double? Spot => Only(
        from row in table.Title
        from match in LabelledSpot().Matches(Words.Plain(row.Text))
        where !DateText.Recognises(match.Groups[1].Value)
        select row.Place.Take(table.Cells.Number(StoredCell(row, match.Groups[1].Value))).Value);

    private static Cell StoredCell(Row row, string text) =>
        row.Cells.FirstOrDefault(cell => cell.Text == text, new(text));

    private static T? Only<T>(IEnumerable<T> values)
        where T : struct => values.Distinct().Take(2).ToList() is [var only] ? only : null;

    [GeneratedRegex(@"(?<![a-z])(bid|ask|offer|mid)s?(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Side();

    [GeneratedRegex(@"%|\bpercent\b", RegexOptions.IgnoreCase)]
    private static partial Regex Percent();

    [GeneratedRegex(@"\b(export|print|generat|creat|sav|settle|deliver|spot date|value date|expir).*",
        RegexOptions.IgnoreCase)]
    private static partial Regex OtherDates();

    // The number must not be the start of a date, as it is in Spot 18 March 2025.
    [GeneratedRegex(
        @"\bspot(?: rate| ref| mid)?[ :=]{1,3}([0-9](?:[0-9.,]{0,20}[0-9])?)(?![-/0-9]|[.,][0-9]| [a-z]{3,9} [0-9]{4})",
        RegexOptions.IgnoreCase)]
    private static partial Regex LabelledSpot();
}
