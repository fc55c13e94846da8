using System.Globalization;
using System.Text.RegularExpressions;

namespace LsvStream.Files.Tables;

/// <summary>
/// Numbers as text, under either decimal mark, with thousands marks, accountants' signs, and % or bp.
/// </summary>
internal static partial class NumberText
{
    private const int MaxLength = 64;
    private const string Body = @"(?<digits>[0-9.,][0-9.,' ]*(?:e[+-]?[0-9]{1,3})?) ?(?<unit>%|bps?)?";

    public static bool Recognises(string text) =>
        Parse(text, DecimalMark.Point) is not null || Parse(text, DecimalMark.Comma) is not null;

    /// <summary>The mark that the text can only be read with; null if it reads with both or neither.</summary>
    public static DecimalMark? Evidence(string text) =>
        (Parse(text, DecimalMark.Point), Parse(text, DecimalMark.Comma)) switch
        {
            (not null, null) => DecimalMark.Point,
            (null, not null) => DecimalMark.Comma,
            _ => null,
        };

    /// <summary>The number, or null if the text is not one under this mark.</summary>
    public static Amount? Parse(string text, DecimalMark mark)
    {
        if (text.Length > MaxLength || Signed().Match(Words.Plain(text)) is not { Success: true } match)
            return null;
        var digits = match.Groups["digits"].Value.TrimEnd();
        if (mark == DecimalMark.Comma)
            digits = string.Concat(digits.Select(c => c switch { ',' => '.', '.' => ',', _ => c }));
        if (!WithPoint().IsMatch(digits))
            return null;
        var size =
            double.Parse(string.Concat(digits.Where(c => c is not (',' or ' ' or '\''))), CultureInfo.InvariantCulture);
        var value = match.Groups["minus"].Success ? -size : size;
        return !double.IsFinite(value) ? null : match.Groups["unit"].Value switch
        {
            "" => new Amount(value, false),
            "%" => new Amount(Amount.Divide(value, 100), true),
            _ => new Amount(Amount.Divide(value, 10_000), true),
        };
    }

    [GeneratedRegex(
        $@"^(?:(?:\+|(?<minus>-))?{Body}|{Body}(?<minus>-)|(?<minus>\(){Body}\))$", RegexOptions.IgnoreCase)]
    private static partial Regex Signed();

    [GeneratedRegex(@"^(?:(?:[0-9]+|[1-9][0-9]{0,2}(?:[,' ][0-9]{3})+)(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?$")]
    private static partial Regex WithPoint();
}

/// <summary>A cell's number.</summary>
/// <param name="Value">A decimal if the cell has a unit, and otherwise as written.</param>
/// <param name="HasUnit">The cell said that it is in percent or basis points.</param>
internal readonly record struct Amount(double Value, bool HasUnit)
{
    /// <summary>Divides to 15 digits, so that 7.655% gives the very same double as 0.07655.</summary>
    public static double Divide(double value, double divisor) => divisor == 1 ? value : Rounded(value / divisor);

    /// <summary>To 15 digits, which drops the noise of one operation.</summary>
    public static double Rounded(double value) => double.Parse($"{value:G15}", CultureInfo.InvariantCulture);

    /// <summary>The value as a decimal, given what a number with no unit of its own is to be divided by.</summary>
    public double AsDecimal(double divisor) => HasUnit ? Value : Divide(Value, divisor);
}
