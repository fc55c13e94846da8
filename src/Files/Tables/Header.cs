using System.Text.RegularExpressions;
using LsvStream.Domain.Primitives;
using LsvStream.Files.Names;

namespace LsvStream.Files.Tables;

/// <summary>A table's column names, each joined with the words under it, such as <c>Bid</c> or <c>%</c>.</summary>
internal sealed partial class Header
{
    private const int MaxRows = 4;
    private const double Percent = 100;
    private const double BasisPoints = 10_000;

    /// <summary>Enough rows to tell what kind of thing a column holds.</summary>
    private const int SampleRows = 12;

    private const string Sides = "mid|bid|ask|offer|spread";
    private const string VendorFields = "(px|chg)_[a-z0-9_]+|last( price)?|close|dates?";
    private const string Units = "%|pct|percent|decimal|bps?|pips|-";
    private const string SmileWords = "vol|atm|call|put|rr|bf|fly|[1-4]?[05] ?(d|delta|Δ)";

    private static readonly string[] TimeKeys = ["time", "timestamp", "datetime", "quotetime", "timeutc"];
    private static readonly string[] PairKeys = ["pair", "ccypair", "currencypair"];

    private static readonly string[] DateKeys =
    [
        "date", "dates", "asof", "asofdate", "quotedate", "valuationdate", "tradedate", "pricedate", "businessdate",
        "cobdate", "lastupdatedt",
    ];

    private readonly string[] keys;
    private readonly int kindColumn;

    private Header(Place place, string[] names)
    {
        Place = place;
        Names = names;
        keys = [.. names.Select(name => Words.Squash(UnitWords().Replace(Words.Plain(name), "")))];
        kindColumn = keys.Contains("product") ? Array.IndexOf(keys, "product") : Array.IndexOf(keys, "type");
    }

    public Place Place { get; }

    public string[] Names { get; }

    /// <summary>Where in the sheet's rows the header starts.</summary>
    public required int FirstRow { get; init; }

    /// <summary>Where in the sheet's columns the header starts.</summary>
    public int FirstColumn { get; private init; }

    /// <summary>Where in the sheet's rows the table's body starts.</summary>
    public required int BodyRow { get; init; }

    /// <summary>The first rows under it, up to the next row of mere words.</summary>
    public required List<Row> Sample { get; init; }

    public required ColumnMap Map { get; init; }

    public int TimeColumn => IndexOf(TimeKeys);

    public int DateColumn => IndexOf(DateKeys);

    public int PairColumn => IndexOf(PairKeys);

    /// <summary>A column that gives each tenor as a number of years.</summary>
    public int YearsColumn => Array.FindIndex(keys, key => key is "years" or "tenoryears" or "maturityyears") is var at
        && !Sample.Exists(row => row.Filled.Any(cell => Words.ParseTenor(cell.Text).IsSuccess)) ? at : -1;

    /// <summary>The header that would start at the row, or null if the row holds data.</summary>
    public static Header? At(List<Row> rows, int first, ColumnMap map)
    {
        if (rows[first].Cells.Length < 2 || rows[first].Filled.Any(IsData))
            return null;
        var names = InEnglish(rows[first]).Cells.Select(cell => cell.Text).ToArray();
        var next = first + 1;
        for (; next < Math.Min(rows.Count, first + MaxRows) && Qualifies(InEnglish(rows[next])); next++)
            names = Join(names, InEnglish(rows[next]));
        var below = rows.GetRange(next, Math.Min(SampleRows, rows.Count - next));
        var sample = below.SkipWhile(row => row.Filled.Count() == 1).TakeWhile(row => row.Filled.Any(IsData)).ToList();
        // A column's number says nothing of a title's row, which has no data under it.
        return new(rows[first].Place, [.. names.Select((name, at) => map.Apply(name, sample.Count > 0 ? at : null))])
        {
            FirstRow = first,
            BodyRow = next,
            Sample = sample,
            Map = map,
        };
    }

    public static bool IsDateKey(string key) => DateKeys.Contains(key) || TimeKeys.Contains(key);

    public static bool IsPairKey(string key) => PairKeys.Contains(key);

    /// <summary>The header of just these columns.</summary>
    public Header Part(int start, int end) => new(Place, Names[start..Math.Min(end, Names.Length)])
    {
        FirstRow = FirstRow,
        FirstColumn = start,
        BodyRow = BodyRow,
        Sample = Sample.ConvertAll(row => row.Part(start, end)),
        Map = Map,
    };

    public static bool IsSideWord(string text) => SideWord().IsMatch(text);

    /// <summary>The name in lower-case letters and digits, without its unit.</summary>
    public string Key(int column) => keys[column];

    /// <summary>The column with the first of these keys that is present, or -1.</summary>
    public int IndexOf(params ReadOnlySpan<string> choices)
    {
        foreach (var key in choices)
        {
            if (Array.IndexOf(keys, key) is >= 0 and var column)
                return keys.AsSpan().Count(key) == 1
                    ? column
                    : throw Place.Error($"There is more than one {Label(column)}.");
        }
        return -1;
    }

    public bool HasAny(params ReadOnlySpan<string> choices) => keys.AsSpan().ContainsAny(choices);

    /// <summary>
    /// What the column's name says to divide its numbers by: 1 for decimals, 100 for percent, 10,000 for basis points.
    /// </summary>
    public double? Divisor(int column) => UnitOf(Names[column]) switch
    {
        "%" or "PCT" or "PERCENT" => Percent,
        "BP" or "BPS" => BasisPoints,
        "DECIMAL" => 1,
        _ => null,
    };

    public bool SaysPercent(int column) => Divisor(column) == Percent;

    public string Label(int column) =>
        Names[column].Length > 0 ? $"column {UserText.Quote(Names[column])}" : $"column {FirstColumn + column + 1}";

    /// <summary>A row with a product or a type is an entry, however much its other cells look like a remark.</summary>
    public bool MarksAsEntry(Row row) =>
        !row[kindColumn].IsBlank && row.Filled.Count() > 1 && (kindColumn > 0 || !row.IsRemark);

    /// <summary>
    /// Refuses a row whose cells may have slid sideways, past a gap or an unquoted comma in a number.
    /// </summary>
    public void CheckWidth(Row row, char separator)
    {
        if (separator == ' ' && row.Cells.Length != Names.Length && !row.IsCaption(this))
            throw row.Place.Error(
                $"The row has {row.Cells.Length} cells, but the header has {Names.Length}. "
                + "Where spaces part the columns, write - in every empty cell.");
        static bool IsDigits(Cell cell) =>
            cell.Text.TrimStart('-') is { Length: > 0 } digits && digits.All(char.IsAsciiDigit);
        var named = Array.FindLastIndex(Names, name => name.Length > 0) + 1;
        if (row.Cells.Length > Names.Length
            && (row.Cells.Skip(named).Any(cell => !cell.IsBlank) || row.Cells.Skip(1).Any(IsDigits))
            && !row.IsCaption(this))
            throw row.Place.Error(
                $"The row has {row.Cells.Length} cells, but the header has {Names.Length}. "
                + "Put quotes around any value that holds the separator, such as a decimal comma.");
    }

    private static Row InEnglish(Row row) =>
        row with { Cells = Array.ConvertAll(row.Cells, cell => cell with { Text = Words.InEnglish(cell.Text) }) };

    private static string UnitOf(string name) =>
        UnitWords().Match(Words.Plain(name)).Groups["unit"].Value.ToUpperInvariant();

    private static bool Qualifies(Row row) =>
        row.Filled.All(cell => Qualifier().IsMatch(cell.Text))
        || (!row.Filled.Any(IsData) && 2 * row.Filled.Count(cell => IsSideWord(cell.Text)) > row.Filled.Count());

    private static bool IsData(Cell cell) =>
        cell.IsNumberOrDate || (Words.ParseTenor(cell.Text).IsSuccess && !Qualifier().IsMatch(cell.Text));

    /// <summary>A name that spans several columns, as a merged cell does, is written only over the first.</summary>
    private static string[] Join(string[] above, Row below)
    {
        var group = "";
        var names = new string[Math.Max(above.Length, below.Cells.Length)];
        for (var column = 0; column < names.Length; column++)
        {
            var own = above.ElementAtOrDefault(column) ?? "";
            group = own.Length > 0 || below[column].IsBlank ? own : group;
            names[column] = $"{group} {below[column].Text.Trim('-')}".Trim();
        }
        return names;
    }

    [GeneratedRegex($"^({Sides})$", RegexOptions.IgnoreCase)]
    private static partial Regex SideWord();

    [GeneratedRegex(
        $@"^[(\[]?({Sides}|{VendorFields}|{Units}|{SmileWords}|tenor|term|expiry)[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex Qualifier();

    [GeneratedRegex(
        @"(?:\bin )?(?<unit>%|(?<![a-z])(?:pct|percent|bps?|pips|decimal)(?![a-z]))", RegexOptions.IgnoreCase)]
    private static partial Regex UnitWords();
}
