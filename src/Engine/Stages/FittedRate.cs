using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Markets;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Engine.Stages;

/// <summary>One currency's CIR factor as a model uses it.</summary>
/// <param name="Cir">Null for a deterministic rate.</param>
/// <param name="Caps">How it prices the caps.</param>
/// <param name="Warnings">What the fit has to say.</param>
/// <param name="Action">What was done to get it.</param>
/// <param name="Source">The caps that <paramref name="Caps"/> was worked out on, while they are still in memory.</param>
/// <param name="FittedCaps">How it priced the caps when it was fitted.</param>
internal sealed record FittedRate(
    CirParameters? Cir, ImmutableArray<FittedCap> Caps, ImmutableArray<ModelWarning> Warnings, StageAction Action,
    CapMarket? Source = null, ImmutableArray<FittedCap> FittedCaps = default)
{
    // A curve move leaves the parameters alone until it has shifted a cap's model vol by this share.
    private const double CurveTolerance = 0.02;

    public static FittedRate Deterministic { get; } = new(null, [], [], StageAction.Skipped);

    /// <summary>The factor for today's quotes, keeping <paramref name="previous"/> when only the curve has moved a little.</summary>
    public static FittedRate For(RateMarket market, CirParameters? pinned, FittedRate? previous, ShortRateCache cache)
    {
        if (market.Caps is not { } caps)
        {
            return pinned is not null
                ? Deterministic with { Cir = pinned }
                : Deterministic with
                {
                    Warnings = [new(WarningCode.NoCaps, $"No {market.Currency} caps are quoted, so that rate is deterministic.")],
                };
        }
        if (ReferenceEquals(caps, previous?.Source))
            return previous with { Action = pinned is null ? StageAction.Reused : StageAction.Skipped };
        if (pinned is not null)
            return Of(CirFit.Evaluate(caps, pinned), StageAction.Skipped, caps);
        if (previous is { Cir: { } standing, FittedCaps: { IsDefault: false } fitted } && HaveSameQuotes(caps, fitted))
        {
            var repriced = CirFit.Evaluate(caps, standing).Caps;
            if (repriced.Length == fitted.Length
                && repriced.Zip(fitted).All(cap => Math.Abs(cap.First.ModelVol / cap.Second.ModelVol - 1) < CurveTolerance))
                return previous with { Caps = repriced, Action = StageAction.Reused, Source = caps };
        }
        var (fit, isNew) = cache.Fit(caps, previous?.Cir);
        return Of(fit, isNew ? StageAction.Ran : StageAction.Reused, caps);
    }

    /// <summary>The factor that a published model used on one side.</summary>
    public static FittedRate From(ModelDocument model, RateModel side)
    {
        var code = side.Currency.ToString();
        ImmutableArray<FittedCap> caps = [.. model.Fit.Caps.Where(cap => cap.Currency == code)];
        var warnings = model.Warnings.Where(warning =>
            warning.Code is WarningCode.CapFit or WarningCode.CirBound or WarningCode.CapDropped
            && warning.Message.StartsWith($"The {code} ", StringComparison.Ordinal));
        return new(side.Cir, caps, [.. warnings], StageAction.Reused, null, caps);
    }

    private static FittedRate Of(CirFitResult fit, StageAction action, CapMarket caps) =>
        new(fit.Parameters, fit.Caps, fit.Warnings, action, caps, fit.Caps);

    private static bool HaveSameQuotes(CapMarket market, ImmutableArray<FittedCap> fitted) =>
        market.Caps.Where(cap => cap.Caplets.Length > 0).Select(cap => cap.Vol).SequenceEqual(fitted.Select(cap => cap.MarketVol));
}
