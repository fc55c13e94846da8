using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>
/// The fields of one quote as they were read from JSON or a table; null means absent. A field that could not be read
/// is an error only if the quote's type uses it.
/// </summary>
internal struct QuoteFields
{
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

    /// <summary>The quote, if its fields are all there and it passes <see cref="QuoteRules"/>.</summary>
    public Result<Quote> ToQuote()
    {
        firstFailure = null;
        var type = Need(Type, "type");
        var time = Need(Time, "time").ToUniversalTime();
        Quote quote = type switch
        {
            QuoteType.Deposit => new DepositQuote(time, Need(Currency, "currency"), Need(Tenor, "tenor"), Need(Rate, "rate")),
            QuoteType.Swap => new SwapQuote(time, Need(Currency, "currency"), Need(Tenor, "tenor"), Need(Rate, "rate")),
            QuoteType.Zero => new ZeroQuote(time, Need(Currency, "currency"), Need(Tenor, "tenor"), Need(Rate, "rate")),
            QuoteType.Cap => new CapQuote(
                time, Need(Currency, "currency"), Need(Tenor, "tenor"), Need(VolType, "volType"), Need(Vol, "vol"),
                Optional(Strike, "strike"), Optional(Shift, "shift")),
            QuoteType.FxSpot => new FxSpotQuote(time, Need(Pair, "pair"), Need(Rate, "rate")),
            QuoteType.FxForward => new FxForwardQuote(time, Need(Pair, "pair"), Need(Tenor, "tenor"), Need(Points, "points")),
            QuoteType.FxVol => new FxVolQuote(
                time, Need(Pair, "pair"), Need(Tenor, "tenor"), Need(Pillar, "pillar"), Need(Vol, "vol"), Optional(Expiry, "expiry")),
        };
        return (firstFailure ?? QuoteRules.Check(quote)) is { } failure ? failure : quote;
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
