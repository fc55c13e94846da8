namespace LsvStream.Engine.Touches;

/// <summary>The thresholds of the fit to touches. Prices are shares of the payout.</summary>
internal static class TouchPolicy
{
    /// <summary>At 1 the variance alone makes the smile. Far above it, the leverage has to undo too much.</summary>
    public const double MaxMixing = 1.5;

    /// <summary>A price is near enough a cubic in the mixing over steps of this size.</summary>
    public const double SurveyStep = 0.25;

    /// <summary>The move of a mixing that measures its effect on later touches.</summary>
    public const double Bump = 0.1;

    /// <summary>The price that a unit of distance from the set mixing counts as. It only settles ties.</summary>
    public const double PriorWeight = 1e-3;

    /// <summary>A correction that would move no price by more than this is not made.</summary>
    public const double Settled = 1e-4;

    /// <summary>A price that is further than this from its quote is named in a warning.</summary>
    public const double Tolerance = 1e-3;

    /// <summary>The most corrections in one calibration. An ordinary tick takes one, or none.</summary>
    public const int MaxCorrections = 6;

    /// <summary>Sensitivities are measured again once a mixing has moved this far from where they were.</summary>
    public const double SurveyReach = 0.25;

    /// <summary>They also are once the market has moved a price this far.</summary>
    public const double SurveyPriceDrift = 0.03;

    /// <summary>A cold start is repeated when the random rates move a mixing by more than this.</summary>
    public const double ColdReach = 0.05;
}
