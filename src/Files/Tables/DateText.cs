using System.Globalization;
using System.Text.RegularExpressions;
using LsvStream.Domain.Primitives;

namespace LsvStream.Files.Tables;

/// <summary>Dates as people and spreadsheets spell them, and the time of day that may follow.</summary>
internal static partial class DateText
{
    private const int FirstTwoDigitYear = 1970;

    private const string Month = "(?<name>jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}";
    private const string Year = "(?<year>[0-9]{4}|[0-9]{2})";
    private const string Day = "(?<day>[0-9]{1,2})(?:st|nd|rd|th)?";

    private static readonly string[] ClockFormats =
        ["H:mmK", "H:mm:ss.FFFFFFFK", "H:mm K", "H:mm:ss.FFFFFFF K", "H:mm:sszz", "h:mm tt", "h:mm:ss tt"];

    public static bool Recognises(string text) => AnyDate().Match(Words.Plain(text)) is { Success: true, Index: 0 };

    /// <summary>Every date in a longer text, as it is spelt there.</summary>
    public static IEnumerable<string> FindAll(string text) =>
        AnyDate().Matches(Words.Plain(text)).Select(match => match.Value);

    /// <summary>The orders that the text's dates can only be read in, as 31/01/2024 can only be day first.</summary>
    public static IEnumerable<DateOrder> Evidence(string text) =>
        from match in AnyDate().Matches(text)
        where match.Groups["first"].Success && (Number(match, "first") > 12 || Number(match, "second") > 12)
        select Number(match, "first") > 12 ? DateOrder.Dmy : DateOrder.Mdy;

    /// <summary>The date that the text starts with, and whatever follows it.</summary>
    public static Result<(DateOnly Date, string Clock)> Parse(string text, DateOrder? order)
    {
        var plain = Words.Plain(text);
        var notADate = Failure.BadInput($"{UserText.Quote(text)} is not a date such as 2025-02-10.");
        if (AnyDate().Match(plain) is not { Success: true, Index: 0 } match)
            return notADate;
        var day = Number(match, "day");
        var month = match.Groups["name"].Success ? MonthNumber(match) : Number(match, "month");
        if (match.Groups["first"].Success)
        {
            var first = Number(match, "first");
            var second = Number(match, "second");
            if (order is null && first != second && Math.Max(first, second) <= 12)
                return Failure.BadInput(
                    $"{UserText.Quote(text)} could be day first or month first. Say which with --date-order.");
            (day, month) = order == DateOrder.Mdy || (order is null && second > 12) ? (second, first) : (first, second);
        }
        var year = Number(match, "year");
        if (match.Groups["year"].Length == 2)
            year += year + 1900 >= FirstTwoDigitYear ? 1900 : 2000;
        return DateOnly.TryParseExact($"{year:D4}-{month:D2}-{day:D2}", "yyyy-MM-dd", out var date)
            ? (date, plain[match.Length..].TrimStart('T', 't', ' ', ','))
            : notADate;
    }

    /// <summary>The instant at a time such as <c>4:00 PM</c> or <c>11:00:00-05:00</c>. No offset means UTC.</summary>
    public static Result<DateTimeOffset> At(DateOnly date, string clock)
    {
        var text = $"{date:O} {clock.ToUpperInvariant().Replace("UTC", "Z").Replace("GMT", "Z")}";
        return DateTimeOffset.TryParseExact(
            text, [.. ClockFormats.Select(format => $"yyyy-MM-dd {format}")], CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal, out var time)
            ? time.ToUniversalTime()
            : Failure.BadInput($"{UserText.Quote(clock)} is not a time of day such as 16:00:00Z or 11:00-05:00.");
    }

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static int MonthNumber(Match match) => 1 + Array.FindIndex(
        CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames,
        name => name.Equals(match.Groups["name"].Value, StringComparison.OrdinalIgnoreCase));

    // Nobody writes the month first with dots, so only slashes and hyphens leave a doubt.
    [GeneratedRegex(
        "(?<![0-9.])(?:(?<year>[0-9]{4})[-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})"
        + "|(?<year>(?:19|20)[0-9]{2})(?<month>[01][0-9])(?<day>[0-3][0-9])"
        + $@"|{Day}\.(?<month>[0-9]{{1,2}})\.{Year}"
        + $"|(?<first>[0-9]{{1,2}})[-/](?<second>[0-9]{{1,2}})[-/]{Year}"
        + $"|{Day}(?: of)?[-/. ]{{0,2}}{Month}[-/., ]{{0,2}}{Year}"
        + $@"|{Month}\.? {Day},? (?<year>[0-9]{{4}}))(?![0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex AnyDate();
}
