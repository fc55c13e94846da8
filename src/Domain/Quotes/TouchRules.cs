namespace LsvStream.Domain.Quotes;

/// <summary>The checks of a touch's terms against each other. Null means that they pass.</summary>
internal static class TouchRules
{
    public static string? Problem(FxTouchQuote touch) => touch switch
    {
        _ when !Enum.IsDefined(touch.Product) => "the \"product\" is noTouch or oneTouch.",
        { Lower: null, Upper: null } => "a touch needs a barrier: give \"lower\", \"upper\" or both.",
        _ when touch.Lower >= touch.Upper => "the \"lower\" barrier must be below the \"upper\" one.",
        { PayoutCurrency: { } payout } when payout != touch.Pair.Domestic && payout != touch.Pair.Foreign =>
            $"the \"payoutCurrency\" must be {touch.Pair.Foreign} or {touch.Pair.Domestic}.",
        _ => null,
    };
}
