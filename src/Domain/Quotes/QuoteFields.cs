using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;

namespace LsvStream.Domain.Quotes;

/// <summary>
/// The fields of one quote as they were read from JSON or a table; null means absent. A field that could not be read
/// is an error only if the quote's type uses it.
/// </summary>
internal struct QuoteFields
{
    /// <summary>As a share of the bid. Wider than any market's: one side is empty or has slipped.</summary>
    private const double MaxSpotSpread = 0.1;

    private Failure? firstFailure;

    public Result<QuoteType>? Type { get; set; }

    public Result<DateTimeOffset>? Time { get; set; }

    public Result<Currency>? Currency { get; set; }

    public Result<CurrencyPair>? Pair { get; set; }

    public Result<Tenor>? Tenor { get; set; }

    public Result<Pillar>? Pillar { get; set; }

    public Result<CapVolType>? VolType { get; set; }

    public Result<DateOnly>? Expiry { get; set; }

    public Result<double>? Rate { get; set; }

    public Result<double>? Vol { get; set; }

    public Result<double>? Points { get; set; }

    public Result<double>? Strike { get; set; }

    public Result<double>? Shift { get; set; }

    public Result<double>? Bid { get; set; }

    public Result<double>? Ask { get; set; }

    public Result<double>? Spot { get; set; }

    public Result<TouchProduct>? Product { get; set; }

    public Result<double>? Lower { get; set; }

    public Result<double>? Upper { get; set; }

    public Result<Currency>? PayoutCurrency { get; set; }

    public Result<PaymentTime>? PayAt { get; set; }

    public Result<double>? TouchPrice { get; set; }

    /// <summary>The quote, if its fields are all there and it passes <see cref="QuoteRules"/>.</summary>
    public Result<Quote> ToQuote()
    {
        firstFailure = null;
        var type = Need(Type, "type");
        var time = Need(Time, "time").ToUniversalTime();
        Quote quote = type switch
        {
            QuoteType.Deposit => new DepositQuote(time, NeedCurrency(), NeedTenor(), Price(Rate, "rate")),
            QuoteType.Swap => new SwapQuote(time, NeedCurrency(), NeedTenor(), Price(Rate, "rate")),
            QuoteType.Zero => new ZeroQuote(time, NeedCurrency(), NeedTenor(), Price(Rate, "rate")),
            QuoteType.Cap => new CapQuote(
                time, NeedCurrency(), NeedTenor(), Need(VolType, "volType"), Price(Vol, "vol"),
                Optional(Strike, "strike"), Optional(Shift, "shift")),
            QuoteType.FxSpot => new FxSpotQuote(time, NeedPair(), Price(Rate, "rate")),
            QuoteType.FxForward => new FxForwardQuote(time, NeedPair(), NeedTenor(), Price(Points, "points"))
            {
                Spot = Optional(Spot, "spot"),
            },
            QuoteType.FxVol => new FxVolQuote(
                time, NeedPair(), NeedTenor(), Need(Pillar, "pillar"), Price(Vol, "vol"), Optional(Expiry, "expiry")),
            QuoteType.FxTouch => Touch(time),
        };
        return (firstFailure ?? QuoteRules.Check(quote)) is { } failure ? failure : quote;
    }

    private FxTouchQuote Touch(DateTimeOffset time)
    {
        if (Optional(PayAt, "payAt") == PaymentTime.Touch)
            firstFailure ??= Failure.BadInput("An fxTouch is paid at expiry, so \"payAt\" cannot be touch.");
        return new(time, NeedPair(), NeedTenor(), Need(Product, "product"), Price(TouchPrice, "price"))
        {
            Lower = Optional(Lower, "lower"),
            Upper = Optional(Upper, "upper"),
            PayoutCurrency = Optional(PayoutCurrency, "payoutCurrency"),
            Expiry = Optional(Expiry, "expiry"),
            Spot = Optional(Spot, "spot"),
        };
    }

    private Currency NeedCurrency() => Need(Currency, "currency");

    private CurrencyPair NeedPair() => Need(Pair, "pair");

    private Tenor NeedTenor() => Need(Tenor, "tenor");

    /// <summary>The quote's own number if it is given, and otherwise the mid of the two sides.</summary>
    private double Price(Result<double>? own, string name)
    {
        if (own is not null || (Bid is null && Ask is null))
            return Need(own, name);
        var bid = Need(Bid, "bid");
        var ask = Need(Ask, "ask");
        if (bid > ask)
            firstFailure ??= Failure.BadInput($"The \"bid\", {bid}, is above the \"ask\", {ask}.");
        else if (Type is { IsSuccess: true, Value: QuoteType.FxSpot } && ask > bid * (1 + MaxSpotSpread))
            firstFailure ??= Failure.BadInput($"The \"bid\", {bid}, and \"ask\", {ask}, are too far apart for a mid.");
        return (bid + ask) / 2;
    }

    private T Need<T>(Result<T>? field, string name)
        where T : struct
    {
        if (field is null)
            firstFailure ??= Failure.BadInput($"The quote has no \"{name}\".");
        return Optional(field, name).GetValueOrDefault();
    }

    private T? Optional<T>(Result<T>? field, string name)
        where T : struct
    {
        if (field?.Failure is not { } failure)
            return field?.Value;
        firstFailure ??= Failure.BadInput($"\"{name}\": {failure.Message}");
        return null;
    }
}
