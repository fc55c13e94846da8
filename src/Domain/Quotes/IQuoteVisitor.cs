namespace LsvStream.Domain.Quotes;

/// <summary>
/// Something that every type of quote needs its own answer to. A new type adds a method here, and nothing compiles
/// until each visitor has answered for it.
/// </summary>
internal interface IQuoteVisitor<out T>
{
    T Visit(DepositQuote deposit);

    T Visit(SwapQuote swap);

    T Visit(ZeroQuote zero);

    T Visit(CapQuote cap);

    T Visit(FxSpotQuote spot);

    T Visit(FxForwardQuote forward);

    T Visit(FxVolQuote vol);

    T Visit(FxTouchQuote touch);
}
