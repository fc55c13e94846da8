namespace LsvStream.Quant.Doubts;

/// <summary>The codes of the warnings about a feed and the desk's controls. Subscribers match on them.</summary>
internal static class DoubtCode
{
    public const string Control = "control";
    public const string PointsScale = "pointsScale";
    public const string QuoteAgedOut = "quoteAgedOut";
    public const string QuoteAhead = "quoteAhead";
    public const string QuoteHeld = "quoteHeld";
    public const string SuspectQuote = "suspectQuote";
}
