using System.Globalization;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace LsvStream.Domain.Primitives;

internal enum TenorUnit
{
    Overnight,
    Day,
    Week,
    Month,
}

/// <summary>A market period. Years are held as months, so <c>12M</c> equals <c>1Y</c>.</summary>
[JsonConverter(typeof(TextValueConverter<Tenor>))]
internal readonly partial record struct Tenor(int Count, TenorUnit Unit) : ITextValue<Tenor>
{
    private const int MaxYears = 100;

    public static Tenor Overnight => new(1, TenorUnit.Overnight);

    /// <summary>The rough length in years, for ordering and limits only.</summary>
    public double ApproximateYears => Unit switch
    {
        TenorUnit.Month => Count / 12.0,
        TenorUnit.Week => Count * 7 / 365.0,
        _ => Count / 365.0,
    };

    /// <summary>Reads <c>ON</c>, <c>3D</c>, <c>2W</c>, <c>18M</c>, <c>5Y</c> or <c>1Y6M</c>, in either case.</summary>
    public static Result<Tenor> Parse(string? text)
    {
        var name = text?.Trim().ToUpperInvariant() ?? "";
        if (name is "ON" or "O/N")
            return Overnight;
        var match = Pattern().Match(name);
        int Number(string group) =>
            match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var tenor = Number("d") > 0 ? new Tenor(Number("d"), TenorUnit.Day)
            : Number("w") > 0 ? new Tenor(Number("w"), TenorUnit.Week)
            : new Tenor(12 * Number("y") + Number("m"), TenorUnit.Month);
        return tenor.Count > 0 && tenor.ApproximateYears <= MaxYears
            ? tenor
            : Failure.BadInput($"{UserText.Quote(text)} is not a tenor: use ON, 1W, 3M, 5Y or the like, up to {MaxYears}Y.");
    }

    public override string ToString() => Unit switch
    {
        TenorUnit.Overnight => "ON",
        TenorUnit.Day => $"{Count}D",
        TenorUnit.Week => $"{Count}W",
        _ => Count % 12 == 0 ? $"{Count / 12}Y" : $"{Count}M",
    };

    [GeneratedRegex("^(?:(?<d>[0-9]{1,5})D|(?<w>[0-9]{1,4})W|(?:(?<y>[0-9]{1,3})Y)?(?:(?<m>[0-9]{1,4})M)?)$")]
    private static partial Regex Pattern();
}
