using System.Text.RegularExpressions;
using LsvStream.Domain.Primitives;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Names;

internal enum PriceSide
{
    Mid,
    Bid,
    Ask,
    Spread,
}

/// <summary>Reads the name of a column or a row, such as <c>25D Call USD Bid</c>, <c>RR25D3M</c> or a ticker.</summary>
internal static partial class SeriesName
{
    /// <summary>Null if the name is of no price that we use.</summary>
    public static Series? Parse(string text)
    {
        var name = Words.Plain(text);
        if (VendorCodes.Parse(Field().Replace(name, "")) is { } coded)
            return coded;
        var (currency, words) = CurrencyCodes.Remove(Noise().Replace(name, " "));
        var series = OfWords(words, currency) ?? WithTenor(words, currency);
        var pair = CurrencyCodes.PairsIn(name).Cast<CurrencyPair?>().FirstOrDefault();
        return series is null || Contradicts(name, series) ? null : series with { Pair = pair };
    }

    public static PriceSide SideOf(string name) => SideWord().Match(Words.Plain(name)).Value.ToUpperInvariant() switch
    {
        "BID" => PriceSide.Bid,
        "ASK" or "OFFER" => PriceSide.Ask,
        "SPREAD" => PriceSide.Spread,
        _ => PriceSide.Mid,
    };

    /// <summary>Whether the name is a point of the smile with no delta, which nobody could safely guess.</summary>
    public static bool LacksDelta(string name) =>
        Parse(name) is null && Words.ParsePillar($"25{Noise().Replace(Words.Plain(name), "")}").IsSuccess;

    /// <summary>
    /// Whether the name only says that its column holds a price, as <c>Mid</c> or <c>vol_pct</c> does.
    /// </summary>
    public static bool IsBarePrice(string name) =>
        name.Any(char.IsLetter)
        && Words.Squash(Noise().Replace(Words.Plain(name), "")) is
            "" or "value" or "quote" or "rate" or "iv" or "sigma" or "market" or "marketvalue" or "level" or "price";

    /// <summary>A forward vol or a forward in percent is not a forward, nor is a swap's vol its rate.</summary>
    private static bool Contradicts(string name, Series series)
    {
        var saysVol = name.Contains("vol", StringComparison.OrdinalIgnoreCase);
        return series.IsDecimal ? series.IsRate && saysVol : saysVol || Percent().IsMatch(name);
    }

    private static Series? OfWords(string words, Currency? currency)
    {
        var key = Words.Squash(words);
        if (Words.ParsePillar(words) is { IsSuccess: true } pillar)
            return new(Measure.Vol) { Pillar = pillar.Value, Currency = currency };
        Measure? ofPair = key switch
        {
            "spot" or "spotrate" or "fxspot" => Measure.Spot,
            "points" or "pts" or "fwdpoints" or "fwdpts" or "forwardpoints" or "swappoints" => Measure.Points,
            "fwd" or "forward" or "forwards" or "fwdrate" or "forwardrate" or "fxforward" or "outright" or "outrights"
                or "fwdoutright" or "forwardoutright" or "outrightforward" => Measure.Outright,
            _ => null,
        };
        return ofPair is { } measure ? new(measure) : OfCurrency(key, currency);
    }

    private static Series? OfCurrency(string key, Currency? currency)
    {
        PairSide? side = null;
        if (currency is null && SideOfPair().Match(key) is { Success: true } named)
        {
            side = named.Groups["domestic"].Success ? PairSide.Domestic : PairSide.Foreign;
            key = key.Remove(named.Index, named.Length);
        }
        Measure? measure = key.TrimEnd('s') switch
        {
            "depo" or "deporate" or "deposit" or "depositrate" => Measure.Deposit,
            "swap" or "swaprate" or "oi" or "oisrate" or "ir" or "irsrate" => Measure.Swap,
            "zero" or "zerorate" => Measure.Zero,
            "r" or "rate" or "interestrate" => Measure.PlainRate,
            "normalcap" or "capnormal" => Measure.NormalCap,
            "blackcap" or "capblack" => Measure.BlackCap,
            _ => null,
        };
        return measure is { } found && (currency is not null || side is not null)
            ? new(found) { Currency = currency, Side = side }
            : null;
    }

    /// <summary>
    /// Tries each thing in the name that could be a tenor, and takes it if the rest then has a meaning.
    /// </summary>
    private static Series? WithTenor(string words, Currency? currency) =>
    (
        from match in TenorInName().Matches(words)
        let tenor = Words.ParseTenor(match.Value)
        where tenor.IsSuccess
        let series = OfWords(words.Remove(match.Index, match.Length), currency)
        where series is { Measure: not Measure.Spot }
        select series with { Tenor = tenor.Value }).FirstOrDefault();

    // From the right, so that Bid/Ask Spread is a spread.
    [GeneratedRegex("spread|bid|ask|offer", RegexOptions.IgnoreCase | RegexOptions.RightToLeft)]
    private static partial Regex SideWord();

    [GeneratedRegex(
        @"spread|bid|ask|offer|mid|implied|volatility|vols?|\bin\b|percent|pct|decimal|pips|\bbps?\b|\bpx|last|close",
        RegexOptions.IgnoreCase)]
    private static partial Regex Noise();

    [GeneratedRegex("%|pct|percent", RegexOptions.IgnoreCase)]
    private static partial Regex Percent();

    // The vendor's field, which an export writes under the ticker.
    [GeneratedRegex(@"(?: +(?:px_)?(?:last(?: price)?|close|mid|bid|ask|offer|spread))+$", RegexOptions.IgnoreCase)]
    private static partial Regex Field();

    // A lone letter counts only in rd and rf.
    [GeneratedRegex("(?<domestic>domestic|dom|(?<=^r)d$)|foreign|for|(?<=^r)f$")]
    private static partial Regex SideOfPair();

    // Not days, since 25D is a delta, and not the end of 1.5Y.
    [GeneratedRegex(@"(?<![0-9]|(?<![0-9.,])[0-9][.,])[0-9]{1,2}[wmy](?![a-z])|\bo/?n\b", RegexOptions.IgnoreCase)]
    private static partial Regex TenorInName();
}
