using System.Text.RegularExpressions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Names;

/// <summary>Bloomberg's tickers, Refinitiv's codes, and Strata's names of rates.</summary>
internal static partial class VendorCodes
{
    private const string Subject = $"(?<first>{CurrencyCodes.Code})(?<second>{CurrencyCodes.Code})?";
    private const string Term = "(?<tenor>ON|TN|SN|SW|[1-9][0-9]?[DWMY])";

    /// <summary>Bloomberg's two letters for a currency, which start its tickers of rates.</summary>
    private static readonly Dictionary<string, string> Countries = new()
    {
        ["US"] = "USD",
        ["EU"] = "EUR",
        ["EE"] = "EUR",
        ["BP"] = "GBP",
        ["JY"] = "JPY",
        ["SF"] = "CHF",
        ["CD"] = "CAD",
        ["AD"] = "AUD",
        ["ND"] = "NZD",
        ["NK"] = "NOK",
        ["SK"] = "SEK",
    };

    /// <summary>Null unless the whole text is one code.</summary>
    public static Series? Parse(string text)
    {
        var code = Words.Plain(text).Trim().ToUpperInvariant();
        if (StrataRate().Match(code) is { Success: true } strata)
        {
            var measure = strata.Groups["kind"].Value == "DEP" ? Measure.Deposit : Measure.Swap;
            return Rate(measure, strata.Groups["first"].Value, strata.Groups["tenor"].Value, VolUnits.Decimal);
        }
        return RefinitivCode().Match(code) is { Success: true } refinitiv ? Refinitiv(refinitiv) : Bloomberg(code);
    }

    private static Series? Refinitiv(Match code)
    {
        var tenor = code.Groups["tenor"].Value;
        return code.Groups["kind"].Value switch
        {
            "" => OfPair(tenor.Length == 0 ? Measure.Spot : Measure.Points, code),
            "V" => OfPair(Measure.Outright, code),
            "D" => Rate(Measure.Deposit, code.Groups["first"].Value, tenor),
            "OIS" or "IRS" => Rate(Measure.Swap, code.Groups["first"].Value, tenor),
            "O" => Vol("ATM", code),
            "RR" or "BF" => Vol($"25{code.Groups["kind"]}", code),
            "R10" => Vol("10RR", code),
            _ => Vol("10BF", code),
        };
    }

    /// <summary>Without its market sector, only a ticker that could be nothing else is taken for one.</summary>
    private static Series? Bloomberg(string text)
    {
        var ticker = Sector().Replace(text, "");
        if (BloombergVol().Match(ticker) is { Success: true } vol)
        {
            var kind = vol.Groups["kind"].Value == "R" ? "RR" : "BF";
            return Vol(vol.Groups["delta"].Success ? vol.Groups["delta"] + kind : "ATM", vol);
        }
        if (BloombergRate().Match(ticker) is { Success: true } rate)
        {
            var measure = rate.Groups["kind"].Value == "DR" ? Measure.Deposit : Measure.Swap;
            var currency = Countries.GetValueOrDefault(rate.Groups["country"].Value);
            return currency is null ? null : Rate(measure, currency, RateTenor(rate.Groups["term"].Value));
        }
        if (ticker == text || BloombergFx().Match(ticker) is not { Success: true } fx)
            return null;
        if (!fx.Groups["tenor"].Success)
            return OfPair(Measure.Spot, fx);
        return OfPair(fx.Groups["outright"].Success ? Measure.Outright : Measure.Points, fx);
    }

    /// <summary>A digit and Z is weeks, a letter is months counted from A, and a bare number is years.</summary>
    private static string RateTenor(string term) => term switch
    {
        [var weeks, 'Z'] => $"{weeks}W",
        [>= 'A' and <= 'K' and var month] => $"{month - 'A' + 1}M",
        _ => $"{term}Y",
    };

    private static Series? Rate(Measure measure, string currency, string tenor, VolUnits units = VolUnits.Percent) =>
        Words.ParseTenor(tenor) is { IsSuccess: true } term
            ? new(measure) { Currency = Currency.Parse(currency).Value, Tenor = term.Value, UsualUnits = units }
            : null;

    private static Series? Vol(string pillar, Match code) =>
        Pillar.Parse(pillar) is { IsSuccess: true } point && OfPair(Measure.Vol, code) is { Tenor: not null } series
            ? series with { Pillar = point.Value }
            : null;

    /// <summary>One currency alone stands for its pair with the dollar.</summary>
    private static Series? OfPair(Measure measure, Match code)
    {
        var first = code.Groups["first"].Value;
        var name = code.Groups["second"].Success ? first + code.Groups["second"] : CurrencyCodes.AgainstDollar(first);
        var tenor = Words.ParseTenor(code.Groups["tenor"].Value);
        return CurrencyPair.Parse(name) is { IsSuccess: true } pair
            ? new(measure)
            {
                Pair = pair.Value,
                Tenor = tenor.IsSuccess ? tenor.Value : null,
                UsualUnits = VolUnits.Percent,
            }
            : null;
    }

    // What follows the equals sign names the contributor.
    [GeneratedRegex($"^{Subject}(?:{Term}(?<kind>O|RR|BF|R10|B10|D|V|OIS|IRS)?)?=[A-Z]{{0,4}}$")]
    private static partial Regex RefinitivCode();

    // The pricing source, such as BGN, may come before the sector.
    [GeneratedRegex(@"(?:[ @][A-Z0-9]{3,4})? +(?:CURNCY|INDEX)$")]
    private static partial Regex Sector();

    [GeneratedRegex($"^{Subject}(?:V|(?<delta>[0-9]{{1,2}})(?<kind>[RB])){Term}$")]
    private static partial Regex BloombergVol();

    [GeneratedRegex(@"^(?<country>[A-Z]{2})(?<kind>DR|OSFR|SWE|SWS|SNT|SO|SW|SA)(?<term>[1-3]Z|[A-K]|[1-9][0-9]?)$")]
    private static partial Regex BloombergRate();

    [GeneratedRegex($@"^{Subject}(?:(?<outright>\+)?{Term})?$")]
    private static partial Regex BloombergFx();

    [GeneratedRegex($"^(?<first>{CurrencyCodes.Code})-(?<kind>DEP|OIS|IRS)(?:[1-9][0-9]?M)?-{Term}$")]
    private static partial Regex StrataRate();
}
