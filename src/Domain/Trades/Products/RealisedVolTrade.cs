using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>
/// A swap on the realised vol σ, where σ² is the annualised mean of the squared log returns between fixings. The
/// notional is what a vol point pays, in the currency of the mark.
/// </summary>
public abstract record RealisedVolTrade : AveragingTrade
{
    /// <summary>Business days a year.</summary>
    internal const double DefaultAnnualisation = 252;

    // No currency's vol is outside these, and a strike of 10 meant as 10% is.
    private const double MinVol = 1e-4;
    private const double MaxVol = 2;
    private const double MaxAnnualisation = 366;

    private protected RealisedVolTrade()
    {
    }

    /// <summary>The agreed vol, as a decimal.</summary>
    public required double Strike { get; init; }

    /// <summary>The most that σ counts for, as a decimal.</summary>
    public double? Cap { get; init; }

    /// <summary>The number of returns in a year. Default 252.</summary>
    public double? Annualisation { get; init; }

    internal override Currency ValueCurrency => NotionalCurrency ?? Pair.Domestic;

    private protected override Currency UnitCurrency => ValueCurrency;

    internal override string? Problem() =>
        TradeRules.When(Fixings.Length < 2, "'fixings' must list two dates or more: the first starts the returns.")
        ?? TradeRules.When(Strike > MaxVol, $"'strike' is {Strike}, but must be a vol as a decimal: 10% is 0.1.")
        ?? TradeRules.Within("strike", Strike, MinVol, MaxVol)
        ?? TradeRules.Within("cap", Cap, Strike, MaxVol)
        ?? TradeRules.Within("annualisation", Annualisation, 1, MaxAnnualisation);
}

/// <summary>Pays the notional times 100 × (σ² − strike²) / (2 × strike).</summary>
public sealed record VarianceSwapTrade : RealisedVolTrade
{
    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

/// <summary>Pays the notional times 100 × (σ − strike).</summary>
public sealed record VolatilitySwapTrade : RealisedVolTrade
{
    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

[JsonDerivedType(typeof(VarianceSwapTrade), "varianceSwap")]
[JsonDerivedType(typeof(VolatilitySwapTrade), "volatilitySwap")]
public abstract partial record Trade;

internal partial interface IProductCases<out T>
{
    T Of(VarianceSwapTrade trade);

    T Of(VolatilitySwapTrade trade);
}
