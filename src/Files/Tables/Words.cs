using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Files.Tables;

/// <summary>Market words as people type them in a table, turned into the strict forms that messages use.</summary>
internal static partial class Words
{
    private const int FullWidthOffset = 0xFEE0;
    private const string Delta = "(?<delta>[0-9]{1,2})(?:delta|d|δ)?";
    private const string Kind = "(?<kind>[a-z]{1,12})";

    private static readonly KeyValuePair<string, string>[] ChineseHeadings =
    [
        new("平价", "ATM"), new("平值", "ATM"), new("风险逆转", "RR"), new("蝶式", "BF"), new("看涨", "Call"),
        new("看跌", "Put"), new("中间价", "Mid"), new("中价", "Mid"), new("价差", "Spread"), new("买价", "Bid"),
        new("卖价", "Ask"), new("期限", "Tenor"), new("日期", "Date"),
    ];

    /// <summary>ASCII in place of full-width forms, typographic minus signs and no-break spaces.</summary>
    public static string Plain(string text) => Ascii.IsValid(text) ? text : string.Concat(text.Select(c => c switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(c - FullWidthOffset),
        '\u2212' or '\u2013' => '-',
        '\u00A0' or '\u202F' or '\u2009' => ' ',
        '\u2019' => '\'',
        _ => c,
    }));

    public static bool HasChineseHeading(string text) =>
        Array.Exists(ChineseHeadings, word => text.Contains(word.Key, StringComparison.Ordinal));

    /// <summary>The English for a heading of a Chinese terminal, and any other text as it is.</summary>
    public static string InEnglish(string text) => Ascii.IsValid(text)
        ? text
        : ChineseHeadings.Aggregate(text, (so, word) => so.Replace(word.Key, $" {word.Value} ")).Trim();

    /// <summary>
    /// Only the letters and digits, in lower case, so that <c>Vol Type</c> and <c>vol_type</c> are one word.
    /// </summary>
    public static string Squash(string text) =>
        string.Concat(Plain(text).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static Result<Currency> ParseCurrency(string text) => Currency.Parse(Plain(text));

    public static Result<CurrencyPair> ParsePair(string text) =>
        CurrencyPair.Parse(Squash(text)) is { IsSuccess: true } pair ? pair : CurrencyPair.Parse(text);

    /// <summary>Also reads <c>3 months</c>, <c>1Yr</c>, <c>Overnight</c> and <c>SW</c>.</summary>
    public static Result<Tenor> ParseTenor(string text) => Tenor.Parse(Plain(text).ToUpperInvariant() switch
    {
        "OVERNIGHT" => "ON",
        "SW" or "S/W" => "1W",
        var name =>
            SpeltTenor().Match(name) is { Success: true } spelt ? $"{spelt.Groups[1]}{spelt.Groups[2].Value[0]}" : text,
    });

    /// <summary>Vol screens and ORE write <c>1D</c> for the overnight option.</summary>
    public static Tenor AsOptionTenor(Tenor tenor) => tenor == new Tenor(1, TenorUnit.Day) ? Tenor.Overnight : tenor;

    /// <summary>Also reads <c>25D RR</c>, <c>RR25</c>, <c>0.1 delta put</c> and <c>25d fly</c>.</summary>
    public static Result<Pillar> ParsePillar(string text)
    {
        var whole = DecimalNumber().Replace(Plain(text), AsWholeDelta);
        // Squashed, the digits of two numbers, or of 2.5, would run together.
        if (Digits().Count(whole) > 1)
            return Pillar.Parse(text);
        var name = Squash(whole);
        if (name is "atm" or "atmf" or "atmdns" or "dns" or "atthemoney")
            return Pillar.Atm;
        var match = SpeltPillar().Match(name);
        var suffix = match.Groups["kind"].Value switch
        {
            "c" or "cal" or "call" => "C",
            "p" or "put" => "P",
            "rr" or "riskreversal" => "RR",
            "bf" or "fly" or "bfly" or "butterfly" or "str" or "strangle" => "BF",
            _ => null,
        };
        return Pillar.Parse(suffix is null ? text : match.Groups["delta"].Value + suffix);
    }

    /// <summary>0.1 and 10.0 are both 10 delta. A number that gives no whole delta stays as it is.</summary>
    private static string AsWholeDelta(Match number)
    {
        var value = decimal.Parse(number.Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        var delta = value < 1 ? 100 * value : value;
        return decimal.IsInteger(delta) ? $"{(int)delta}" : number.Value;
    }

    // After a letter, a bare point only parts two words, as in rr.25.
    [GeneratedRegex(@"(?<![0-9])(?:[0-9]{1,2}|(?<!\p{L}))[.,][0-9]{1,6}(?![0-9])")]
    private static partial Regex DecimalNumber();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex("^([0-9]{1,5}) ?(D|DAYS?|W|WKS?|WEEKS?|M|MOS?|MTHS?|MONTHS?|Y|YRS?|YEARS?)$")]
    private static partial Regex SpeltTenor();

    [GeneratedRegex($"^(?:{Delta}{Kind}|{Kind}{Delta})$")]
    private static partial Regex SpeltPillar();
}
