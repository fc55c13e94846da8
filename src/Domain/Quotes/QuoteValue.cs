namespace LsvStream.Domain.Quotes;

/// <summary>The one number that a quote gives, in the units of its message.</summary>
internal static class QuoteValue
{
    public static double Of(Quote quote) => quote switch
    {
        FxVolQuote vol => vol.Vol,
        FxSpotQuote spot => spot.Rate,
        FxForwardQuote forward => forward.Points,
        RateQuote rate => rate.Rate,
        CapQuote cap => cap.Vol,
        _ => throw new ArgumentException($"Unknown kind of quote: {quote}", nameof(quote)),
    };
}
