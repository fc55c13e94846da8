using System.Text.RegularExpressions;
using LsvStream.Domain.Primitives;
using nietras.SeparatedValues;

namespace LsvStream.Files.Tables;

/// <summary>Splits CSV and its kin into cells.</summary>
internal static partial class DelimitedText
{
    private const int MaxLineLength = 1 << 17;
    private const int LinesToTry = 200;

    private static readonly char[] Separators = ['\t', ';', ',', '|'];

    /// <summary>
    /// Splits on the first separator that makes the top of the file a sheet that <paramref name="fits"/>.
    /// </summary>
    public static Sheet Read(string name, string text, Func<Sheet, bool> fits)
    {
        CheckLines(name, text);
        var separator = Separators.FirstOrDefault(candidate => fits(Split(name, text, candidate, LinesToTry)));
        if (separator == default)
        {
            var gap = Array.Find([WideGap(), AnyGap()], each => fits(SplitOnGaps(name, text, each, LinesToTry)));
            return gap is null ? Widest(name, text) : SplitOnGaps(name, text, gap, int.MaxValue);
        }
        var sheet = Split(name, text, separator, int.MaxValue);
        // A quote mark inside a cell runs on to the next one, and would swallow every row between them.
        if (sheet.Rows.Find(row => row.Cells.Any(cell => cell.Text.Contains('\n') && cell.Text.Contains('"')))
            is { } runOn)
            throw StrayQuote(runOn.Place);
        return sheet;
    }

    /// <summary>The top of a file that no reader knows, split so as to show its columns to the user.</summary>
    private static Sheet Widest(string name, string text) => Separators
        .Select(separator => Split(name, text, separator, LinesToTry))
        .Append(SplitOnGaps(name, text, WideGap(), LinesToTry))
        .MaxBy(sheet => sheet.Rows.Take(2).Select(row => row.Filled.Count()).DefaultIfEmpty().Min() + Width(sheet))!;

    private static double Width(Sheet sheet) => sheet.Rows.Select(row => row.Cells.Length).DefaultIfEmpty().Average();

    /// <summary>Text that is lined up with spaces, as pasted from a screen or a chat.</summary>
    private static Sheet SplitOnGaps(string name, string text, Regex gap, int maxLines) =>
        Split(name, gap.Replace(Margins().Replace(text, ""), "\t"), '\t', maxLines) with { Separator = ' ' };

    private static Sheet Split(string name, string text, char separator, int maxLines)
    {
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        var rows = new List<Row>();
        var cellCount = 0;
        var nextLine = 1;
        using var reader = options.FromText(text);
        while (reader.MoveNext() && reader.Current.RowIndex < maxLines)
        {
            var line = reader.Current;
            // Sep's own line numbers can be one out.
            var place = new Place(name, nextLine);
            nextLine += 1 + line.Span.Count('\n');
            if ((cellCount += line.ColCount) > Sheet.MaxCells)
                throw new Place(name).Error(Sheet.TooManyCells);
            var cells = new Cell[line.ColCount];
            for (var column = 0; column < cells.Length; column++)
                cells[column] = new(line[column].Span.Trim().ToString());
            if (!Array.TrueForAll(cells, cell => cell.IsBlank))
                rows.Add(new(place, cells));
        }
        return new(new(name), rows, separator);
    }

    /// <summary>Refuses a row that is too long, and a quote mark that is never closed.</summary>
    private static void CheckLines(string name, string text)
    {
        var line = 0;
        var rowLine = 1;
        var rowStart = 0;
        var inQuotes = false;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            line++;
            if (!inQuotes)
                (rowLine, rowStart) = (line, range.Start.Value);
            inQuotes ^= int.IsOddInteger(text.AsSpan(range).Count('"'));
            if (range.End.Value - rowStart > MaxLineLength)
                throw line > rowLine
                    ? StrayQuote(new(name, rowLine))
                    : new Place(name, line)
                        .Error($"The line is longer than the limit of {MaxLineLength:N0} characters.");
        }
        if (inQuotes)
            throw StrayQuote(new(name, rowLine));
    }

    private static FailureException StrayQuote(Place place) =>
        place.Error(
            "A quote mark (\") is not closed. Put the whole cell in quotes, and double any quote mark inside it.");

    [GeneratedRegex(@"[ \t]{2,}")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"[ \t]+")]
    private static partial Regex AnyGap();

    [GeneratedRegex(@"^[ \t]+|(?<![ \t])[ \t]+$", RegexOptions.Multiline)]
    private static partial Regex Margins();
}
