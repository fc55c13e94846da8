using System.Collections.Immutable;

namespace LsvStream.Domain.Models;

/// <summary>How a model fits its quotes, by the calibrator's own estimate.</summary>
public sealed record ModelFit
{
    /// <summary>Every FX option calibrated to.</summary>
    public ImmutableArray<FittedQuote> Quotes { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>Every cap calibrated to.</summary>
    public ImmutableArray<FittedCap> Caps { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>Every touch calibrated to, by expiry; null when there is none.</summary>
    public ImmutableArray<FittedTouch>? Touches
    {
        get;
        init => field = value is { IsDefaultOrEmpty: false } ? value : null;
    }

    /// <summary>The Dupire local vol: one slice for the span up to each expiry, linear in spot.</summary>
    public ImmutableArray<LeverageSlice> LocalVol { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>
    /// The last expiry up to which the promise of <see cref="ModelStatus.Ok"/> holds. It is null when not even the
    /// first keeps it, and in a document that does not say.
    /// </summary>
    public DateOnly? OkThrough { get; init; }

    /// <summary>The largest gap between model and market vol, in basis points.</summary>
    public double WorstBp { get; init; }

    /// <summary>The mean absolute gap between model and market vol, in basis points.</summary>
    public double MeanBp { get; init; }

    /// <summary>A lower bound, in years, on when the second moment of spot explodes; null when it never does.</summary>
    public double? ExplosionTime { get; init; }
}

/// <summary>One FX option of the fit.</summary>
/// <param name="Tenor">The quoted tenor, such as <c>1Y</c>.</param>
/// <param name="Pillar">The point of the smile, such as <c>25C</c>.</param>
/// <param name="Time">Years to expiry.</param>
/// <param name="Strike">The strike.</param>
/// <param name="MarketVol">The market's Black vol.</param>
/// <param name="ModelVol">The estimated Black vol under the published leverage.</param>
/// <param name="Expiry">The expiry date.</param>
/// <param name="Delivery">The delivery date.</param>
/// <param name="UncertaintyBp">How far <paramref name="ModelVol"/> may be out, in basis points.</param>
public sealed record FittedQuote(
    string Tenor, string Pillar, double Time, double Strike, double MarketVol, double ModelVol = 0,
    DateOnly Expiry = default, DateOnly Delivery = default, double UncertaintyBp = 0);

/// <summary>One cap of the fit, in the vol type that it was quoted in.</summary>
/// <param name="Currency">The currency code.</param>
/// <param name="Tenor">The quoted tenor.</param>
/// <param name="Time">Years to the last payment.</param>
/// <param name="Strike">The strike rate.</param>
/// <param name="VolType"><c>normal</c>, <c>black</c> or <c>shiftedBlack</c>.</param>
/// <param name="MarketVol">The quoted vol.</param>
/// <param name="ModelVol">The vol implied by the CIR++ price.</param>
public sealed record FittedCap(
    string Currency, string Tenor, double Time, double Strike, string VolType, double MarketVol, double ModelVol);
