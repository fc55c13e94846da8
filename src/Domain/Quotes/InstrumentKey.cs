using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>What a quote is a price of. A cap's vol type and an FX vol's expiry date are no part of that.</summary>
internal readonly record struct InstrumentKey(
    QuoteType Type, Currency Currency = default, CurrencyPair Pair = default, Tenor Tenor = default,
    Pillar Pillar = default, double? Strike = null, TouchTerms? Touch = null)
{
    /// <summary>Orders the instruments of one currency or pair: by type, then tenor, then the rest.</summary>
    public static IComparer<InstrumentKey> Order { get; } = Comparer<InstrumentKey>.Create(
        (a, b) => a.Rank.CompareTo(b.Rank) is not 0 and var order ? order : TouchTerms.Compare(a.Touch, b.Touch));

    /// <summary>The type, with deposits, swaps and zeros as one, since they are points of one curve.</summary>
    public QuoteType Series => Type is QuoteType.Deposit or QuoteType.Swap ? QuoteType.Zero : Type;

    /// <summary>Stands for every instrument of the same series and the same pair or currency.</summary>
    public InstrumentKey Whole => new(Series, Currency, Pair);

    private (int Type, double Years, int Unit, int Kind, int Delta, double Strike) Rank =>
        ((int)Type, Tenor.ApproximateYears, (int)Tenor.Unit, (int)Pillar.Kind, Pillar.Delta, Strike ?? double.MinValue);

    public static InstrumentKey Of(Quote quote) => quote.Accept(Naming.Visitor);

    public bool SharesSeries(InstrumentKey other) => Whole == other.Whole;

    /// <summary>Whether the instrument is the pair's own, or of one of its currencies.</summary>
    public bool BearsOn(CurrencyPair pair) => Pair == pair || Currency == pair.Domestic || Currency == pair.Foreign;

    /// <summary>The instrument as a desk says it: <c>EURUSD 1Y 25RR</c> or <c>USD 3M deposit</c>.</summary>
    public override string ToString() => Type switch
    {
        QuoteType.FxVol => $"{Pair} {Tenor} {Pillar}",
        QuoteType.FxSpot => $"{Pair} spot",
        QuoteType.FxForward => $"{Pair} {Tenor} forward",
        QuoteType.FxTouch => $"{Pair} {Tenor} {Touch}",
        QuoteType.Cap when Strike is { } strike => $"{Currency} {Tenor} cap at {strike}",
        _ => $"{Currency} {Tenor} {EnumWords<QuoteType>.Of(Type)}",
    };

    private sealed class Naming : IQuoteVisitor<InstrumentKey>
    {
        public static Naming Visitor { get; } = new();

        public InstrumentKey Visit(DepositQuote deposit) =>
            new(QuoteType.Deposit, deposit.Currency, Tenor: deposit.Tenor);

        public InstrumentKey Visit(SwapQuote swap) => new(QuoteType.Swap, swap.Currency, Tenor: swap.Tenor);

        public InstrumentKey Visit(ZeroQuote zero) => new(QuoteType.Zero, zero.Currency, Tenor: zero.Tenor);

        public InstrumentKey Visit(CapQuote cap) =>
            new(QuoteType.Cap, cap.Currency, Tenor: cap.Tenor, Strike: cap.Strike);

        public InstrumentKey Visit(FxSpotQuote spot) => new(QuoteType.FxSpot, Pair: spot.Pair);

        public InstrumentKey Visit(FxForwardQuote forward) =>
            new(QuoteType.FxForward, Pair: forward.Pair, Tenor: forward.Tenor);

        public InstrumentKey Visit(FxVolQuote vol) =>
            new(QuoteType.FxVol, Pair: vol.Pair, Tenor: vol.Tenor, Pillar: vol.Pillar);

        public InstrumentKey Visit(FxTouchQuote touch) =>
            new(QuoteType.FxTouch, Pair: touch.Pair, Tenor: touch.Tenor, Touch: touch.Terms);
    }
}
