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
internal sealed class PairQuotes : IQuoteVisitor<bool>
{
    private readonly CurrencyPair pair;

    public PairQuotes(CurrencyPair pair, ImmutableArray<Quote> quotes)
    {
        this.pair = pair;
        foreach (var quote in quotes)
        {
            if (quote.Accept(this) && quote.Time > AsOf)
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

    public List<FxTouchQuote> Touches { get; } = [];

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

    public string? MissingRates(bool hasDomestic, bool hasForeign, bool hasPoints)
    {
        const string Rates = "rates (deposit, swap or zero)";
        const string Points = "forward points (fxForward)";
        if (!hasDomestic && !hasForeign)
        {
            return hasPoints
                ? $"{pair.Domestic} or {pair.Foreign} {Rates}"
                : $"{pair.Domestic} and {pair.Foreign} {Rates}, or one of them and {Points}";
        }
        if (hasPoints || (hasDomestic && hasForeign))
            return null;
        return $"{(hasDomestic ? pair.Foreign : pair.Domestic)} {Rates} or {Points}";
    }

    public Failure Needs(string what) => Failure.MissingData($"{pair} cannot be calibrated yet. It is missing {what}.");

    // Each takes a quote in, and says whether it bears on the pair.
    bool IQuoteVisitor<bool>.Visit(DepositQuote deposit) => Take(deposit, SideOf(deposit)?.Rates);

    bool IQuoteVisitor<bool>.Visit(SwapQuote swap) => Take(swap, SideOf(swap)?.Rates);

    bool IQuoteVisitor<bool>.Visit(ZeroQuote zero) => Take(zero, SideOf(zero)?.Rates);

    bool IQuoteVisitor<bool>.Visit(CapQuote cap) => Take(cap, SideOf(cap)?.Caps);

    bool IQuoteVisitor<bool>.Visit(FxForwardQuote forward) => Take(forward, forward.Pair == pair ? Forwards : null);

    bool IQuoteVisitor<bool>.Visit(FxVolQuote vol) => Take(vol, vol.Pair == pair ? Vols : null);

    bool IQuoteVisitor<bool>.Visit(FxTouchQuote touch) => Take(touch, touch.Pair == pair ? Touches : null);

    bool IQuoteVisitor<bool>.Visit(FxSpotQuote spot)
    {
        if (spot.Pair == pair && (Spot is null || spot.Time >= Spot.Time))
            Spot = spot;
        return spot.Pair == pair;
    }

    private static bool Take<T>(T quote, List<T>? list)
    {
        list?.Add(quote);
        return list is not null;
    }

    private CurrencyQuotes? SideOf(CurrencyQuote quote) =>
        quote.Currency == pair.Domestic ? Domestic : quote.Currency == pair.Foreign ? Foreign : null;
}
