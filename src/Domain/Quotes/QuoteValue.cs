namespace LsvStream.Domain.Quotes;

/// <summary>The one number that a quote gives, in the units of its message.</summary>
internal sealed class QuoteValue : IQuoteVisitor<double>
{
    private static readonly QuoteValue Visitor = new();

    public static double Of(Quote quote) => quote.Accept(Visitor);

    public double Visit(DepositQuote deposit) => deposit.Rate;

    public double Visit(SwapQuote swap) => swap.Rate;

    public double Visit(ZeroQuote zero) => zero.Rate;

    public double Visit(CapQuote cap) => cap.Vol;

    public double Visit(FxSpotQuote spot) => spot.Rate;

    public double Visit(FxForwardQuote forward) => forward.Points;

    public double Visit(FxVolQuote vol) => vol.Vol;

    public double Visit(FxTouchQuote touch) => touch.Price;
}
