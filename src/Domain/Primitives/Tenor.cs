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

    /// <summary>From the next business day to the one after it.</summary>
    TomNext,
}

/// <summary>A market period. Years are held as months, so <c>12M</c> equals <c>1Y</c>.</summary>
[JsonConverter(typeof(TextValueConverter<Tenor>))]
public readonly partial record struct Tenor : ITextValue<Tenor>
{
    private const int MaxYears = 100;
    private const int MonthsInYear = 12;
    private const int DaysInWeek = 7;
    private const double DaysInYear = 365;

    internal Tenor(int count, TenorUnit unit)
    {
        Count = count;
        Unit = unit;
    }

    internal int Count { get; init; }

    internal TenorUnit Unit { get; init; }

    internal static Tenor Overnight => new(1, TenorUnit.Overnight);

    internal static Tenor TomNext => new(2, TenorUnit.TomNext);

    /// <summary>The rough length in years, for ordering and limits only.</summary>
    internal double ApproximateYears => Unit switch
    {
        TenorUnit.Month => (double)Count / MonthsInYear,
        TenorUnit.Week => Count * DaysInWeek / DaysInYear,
        _ => Count / DaysInYear,
    };

    /// <summary>Reads <c>ON</c>, <c>3D</c>, <c>2W</c>, <c>18M</c>, <c>5Y</c> or <c>1Y6M</c>, in any case.</summary>
    /// <remarks><c>TN</c> is read too. <c>SN</c> is <c>1D</c>, a day from spot, and <c>SW</c> is <c>1W</c>.</remarks>
    public static Result<Tenor> Parse(string? text)
    {
        var name = text?.Trim().ToUpperInvariant() ?? "";
        var tenor = name switch
        {
            "ON" or "O/N" => Overnight,
            "TN" or "T/N" => TomNext,
            "SN" or "S/N" => new(1, TenorUnit.Day),
            "SW" or "S/W" => new(1, TenorUnit.Week),
            _ => PeriodOf(Pattern().Match(name)),
        };
        return tenor.Count > 0 && tenor.ApproximateYears <= MaxYears
            ? tenor
            : Failure.BadInput(
                $"{UserText.Quote(text)} is not a tenor: use ON, 1W, 3M, 5Y or the like, up to {MaxYears}Y.");
    }

    /// <inheritdoc/>
    public override string ToString() => Unit switch
    {
        TenorUnit.Overnight => "ON",
        TenorUnit.TomNext => "TN",
        TenorUnit.Day => $"{Count}D",
        TenorUnit.Week => $"{Count}W",
        _ => Count % MonthsInYear == 0 ? $"{Count / MonthsInYear}Y" : $"{Count}M",
    };

    /// <summary>Of length zero when nothing matched.</summary>
    private static Tenor PeriodOf(Match match)
    {
        int Number(string group) =>
            match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        if (Number("d") > 0)
            return new(Number("d"), TenorUnit.Day);
        if (Number("w") > 0)
            return new(Number("w"), TenorUnit.Week);
        return new(MonthsInYear * Number("y") + Number("m"), TenorUnit.Month);
    }

    [GeneratedRegex("^(?:(?<d>[0-9]{1,5})D|(?<w>[0-9]{1,4})W|(?:(?<y>[0-9]{1,3})Y)?(?:(?<m>[0-9]{1,4})M)?)$")]
    private static partial Regex Pattern();
}
