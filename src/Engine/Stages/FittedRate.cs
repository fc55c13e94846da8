using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Markets;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Engine.Stages;

/// <summary>One currency's short rate as a model uses it.</summary>
/// <param name="Rate">The rate.</param>
/// <param name="Caps">How it prices the caps.</param>
/// <param name="Warnings">What the fit has to say.</param>
/// <param name="Action">What was done to get it.</param>
/// <param name="Source">The caps that it was worked out on.</param>
internal sealed record FittedRate(
    ShortRate Rate, ImmutableArray<FittedCap> Caps, ImmutableArray<ModelWarning> Warnings, StageAction Action,
    CapMarket? Source = null)
{
    public static FittedRate Deterministic { get; } = new(default, [], [], StageAction.Skipped);

    /// <summary>The rate that these quotes give. <paramref name="previous"/> only saves repeating a fit.</summary>
    public static FittedRate For(RateMarket market, CirParameters? pinned, FittedRate? previous, ShortRateCache cache)
    {
        if (market.Caps is not { } caps)
            return pinned is null ? WithoutCaps(market) : Deterministic with { Rate = new(pinned) };
        if (ReferenceEquals(caps, previous?.Source))
            return previous with { Action = pinned is null ? StageAction.Reused : StageAction.Skipped };
        var (fit, action) = pinned is null ? cache.Fit(caps) : (CirFit.Evaluate(caps, pinned), StageAction.Skipped);
        return new(new(fit.Parameters), fit.Caps, fit.Warnings, action, caps);
    }

    private static FittedRate WithoutCaps(RateMarket market) => Deterministic with
    {
        Warnings = [new(WarningCode.NoCaps, $"No {market.Currency} caps are quoted, so that rate is deterministic.")],
    };
}
