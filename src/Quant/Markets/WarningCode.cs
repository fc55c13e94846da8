namespace LsvStream.Quant.Markets;

/// <summary>The codes of the warnings that resolving a market can give. Subscribers match on them.</summary>
internal static class WarningCode
{
    public const string BeyondMaxExpiry = "beyondMaxExpiry";
    public const string ButterflyArbitrage = "butterflyArbitrage";
    public const string CalendarArbitrage = "calendarArbitrage";
    public const string CurveExtrapolated = "curveExtrapolated";
    public const string CurveImplied = "curveImplied";
    public const string DuplicateQuote = "duplicateQuote";
    public const string ExpiredQuote = "expiredQuote";
    public const string IncompleteSmile = "incompleteSmile";
    public const string LargeBasis = "largeBasis";
    public const string NegativeVol = "negativeVol";
    public const string NoCalendar = "noCalendar";
    public const string NoSmile = "noSmile";
    public const string NoStrike = "noStrike";
    public const string Outlier = "outlier";
    public const string SameStrike = "sameStrike";
    public const string SpreadArbitrage = "spreadArbitrage";
    public const string StaleQuote = "staleQuote";
    public const string TooManyQuotes = "tooManyQuotes";
    public const string UnusableQuote = "unusableQuote";
}
