namespace LsvStream.Quant.Markets;

/// <summary>The codes of a model's warnings. Subscribers match on them.</summary>
internal static class WarningCode
{
    // Of the quotes.
    public const string BeyondMaxExpiry = "beyondMaxExpiry";
    public const string ButterflyArbitrage = "butterflyArbitrage";
    public const string CalendarArbitrage = "calendarArbitrage";
    public const string CalendarEnds = "calendarEnds";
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
    public const string TouchCrossed = "touchCrossed";
    public const string UnusableQuote = "unusableQuote";

    // Of the parameters and the leverage.
    public const string CapDropped = "capDropped";
    public const string CapFit = "capFit";
    public const string CirBound = "cirBound";
    public const string CorrelationImplied = "correlationImplied";
    public const string HestonBound = "hestonBound";
    public const string LeverageClamped = "leverageClamped";
    public const string LeverageFloored = "leverageFloored";
    public const string LocalVolRestrained = "localVolRestrained";
    public const string MomentExplosion = "momentExplosion";
    public const string NoCaps = "noCaps";
    public const string TouchFit = "touchFit";
    public const string TouchUnreachable = "touchUnreachable";
    public const string VarianceReduced = "varianceReduced";

    // Why a model is degraded.
    public const string FitUncertain = "fitUncertain";
    public const string GridError = "gridError";
    public const string RatesExceedSmile = "ratesExceedSmile";
    public const string SimulationMiss = "simulationMiss";
    public const string SmileUnreachable = "smileUnreachable";
    public const string SteepLeverage = "steepLeverage";
    public const string UnstableDensity = "unstableDensity";
}
