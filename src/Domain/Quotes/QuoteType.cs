namespace LsvStream.Domain.Quotes;

/// <summary>The <c>type</c> field of a quote.</summary>
internal enum QuoteType
{
    Deposit,
    Swap,
    Zero,
    Cap,
    FxSpot,
    FxForward,
    FxVol,
    FxTouch,
}
