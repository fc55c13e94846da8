using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Markets;

/// <summary>One currency's quotes.</summary>
internal sealed class CurrencyQuotes
{
    public List<RateQuote> Rates { get; } = [];

    public List<CapQuote> Caps { get; } = [];

    public IEnumerable<Quote> All => Rates.Concat<Quote>(Caps);
}

/// <summary>The quotes that bear on one pair, sorted by kind.</summary>
internal sealed class PairQuotes
{
    private readonly CurrencyPair pair;

    public PairQuotes(CurrencyPair pair, ImmutableArray<Quote> quotes)
    {
        this.pair = pair;
        foreach (var quote in quotes)
        {
            if (Take(quote) && quote.Time > AsOf)
                AsOf = quote.Time;
        }
    }

    /// <summary>The latest time of any of them.</summary>
    public DateTimeOffset AsOf { get; }

    public CurrencyQuotes Domestic { get; } = new();

    public CurrencyQuotes Foreign { get; } = new();

    public FxSpotQuote? Spot { get; private set; }

    public List<FxForwardQuote> Forwards { get; } = [];

    public List<FxVolQuote> Vols { get; } = [];

    /// <summary>Everything that must still arrive before the pair can be calibrated; null when nothing.</summary>
    public Failure? Missing()
    {
        List<string> missing = [];
        if (Spot is null)
            missing.Add("a spot rate (fxSpot)");
        if (Vols.Count == 0)
            missing.Add("at least one vol (fxVol)");
        if (MissingRates(Domestic.Rates.Count > 0, Foreign.Rates.Count > 0, Forwards.Count > 0) is { } rates)
            missing.Add(rates);
        return missing.Count == 0 ? null : Needs(string.Join("; ", missing));
    }

    public string? MissingRates(bool hasDomestic, bool hasForeign, bool hasPoints) => (hasDomestic, hasForeign, hasPoints) switch
    {
        (false, false, true) => $"{pair.Domestic} or {pair.Foreign} rates (deposit, swap or zero)",
        (false, false, false) =>
            $"{pair.Domestic} and {pair.Foreign} rates (deposit, swap or zero), or one of them and forward points (fxForward)",
        (false, true, false) or (true, false, false) =>
            $"{(hasDomestic ? pair.Foreign : pair.Domestic)} rates (deposit, swap or zero) or forward points (fxForward)",
        _ => null,
    };

    public Failure Needs(string what) => Failure.MissingData($"{pair} cannot be calibrated yet. It is missing {what}.");

    private bool Take(Quote quote)
    {
        switch (quote)
        {
            case FxVolQuote vol when vol.Pair == pair:
                Vols.Add(vol);
                return true;
            case FxForwardQuote forward when forward.Pair == pair:
                Forwards.Add(forward);
                return true;
            case FxSpotQuote spot when spot.Pair == pair:
                Spot = Spot is null || spot.Time >= Spot.Time ? spot : Spot;
                return true;
            case RateQuote rate when SideOf(rate) is { } side:
                side.Rates.Add(rate);
                return true;
            case CapQuote cap when SideOf(cap) is { } side:
                side.Caps.Add(cap);
                return true;
            default:
                return false;
        }
    }

    private CurrencyQuotes? SideOf(CurrencyQuote quote) =>
        quote.Currency == pair.Domestic ? Domestic : quote.Currency == pair.Foreign ? Foreign : null;
}
