using System.Text.RegularExpressions;
using LsvStream.Domain.Primitives;

namespace LsvStream.Files.Names;

/// <summary>Picks currencies out of titles and names, where most words of three or six letters are not one.</summary>
internal static partial class CurrencyCodes
{
    /// <summary>Held to a peg or a narrow band, so that their vols in percent look like others' decimals.</summary>
    private const string Pegged = "AED|BGN|BHD|DKK|HKD|KWD|OMR|QAR|SAR";

    /// <summary>The codes that are known, as alternatives of a pattern.</summary>
    public const string Code =
        $"{Pegged}|ARS|AUD|BRL|CAD|CHF|CLP|CNH|CNY|COP|CZK|EGP|EUR|GBP|HUF|IDR|ILS|INR|ISK|JPY|KRW|KZT|MXN|MYR|NGN"
        + "|NOK|NZD|PEN|PHP|PLN|RON|RUB|SEK|SGD|THB|TRY|TWD|UAH|USD|VND|XAG|XAU|ZAR";

    public static bool IsPegged(CurrencyPair pair) =>
        Pegged.Split('|').Intersect([pair.Foreign.Code, pair.Domestic.Code]).Any();

    /// <summary>The currency's pair with the dollar, the way up that the market quotes it.</summary>
    public static string AgainstDollar(string code) =>
        code is "EUR" or "GBP" or "AUD" or "NZD" or "XAU" or "XAG" ? $"{code}USD" : $"USD{code}";

    public static IEnumerable<CurrencyPair> PairsIn(string text) =>
        AnyPair().Matches(text).Select(match => CurrencyPair.Parse(match.Groups[1].Value + match.Groups[2].Value))
            .Where(pair => pair.IsSuccess).Select(pair => pair.Value);

    /// <summary>The one currency that the text names, and the text without it or any pair.</summary>
    public static (Currency? Currency, string Remainder) Remove(string text)
    {
        var withoutPairs = AnyPair().Replace(text, " ");
        return AnyCurrency().Matches(withoutPairs) is [var only]
            ? (Currency.Parse(only.Value).Value, withoutPairs.Remove(only.Index, only.Length))
            : (null, withoutPairs);
    }

    [GeneratedRegex($"(?<![a-z])({Code})[-/ ]?({Code})(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex AnyPair();

    [GeneratedRegex($"(?<![a-z])(?:{Code})(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex AnyCurrency();
}
