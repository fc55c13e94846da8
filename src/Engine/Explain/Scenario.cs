using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;

namespace LsvStream.Engine.Explain;

/// <summary>A market with pinned parameters, which can take on another's one cause at a time.</summary>
/// <param name="Spot">Spot, and the time of every quote.</param>
/// <param name="Vols">The FX vols.</param>
/// <param name="Rates">Rate quotes and forward points. Caps only fit parameters, so none is kept.</param>
/// <param name="Settings">The settings, with every parameter pinned.</param>
internal sealed record Scenario(
    FxSpotQuote Spot, ImmutableArray<FxVolQuote> Vols, ImmutableArray<Quote> Rates, ModelSettings Settings)
{
    public ImmutableArray<Quote> Quotes =>
        [Spot, .. Rates.Concat(Vols).Select(quote => quote with { Time = Spot.Time })];

    /// <param name="model">The model whose inputs and parameters are taken.</param>
    /// <param name="which">Names it in an error.</param>
    public static Result<Scenario> Of(ModelDocument model, string which)
    {
        if (model.Provenance is not { Settings: { } settings, Quotes.IsEmpty: false } made)
            return Failure.BadInput($"The {which} model does not record its quotes and settings.");
        if (ModelRules.Problem(model) is { } problem)
            return Failure.BadInput($"The {which} model cannot be simulated: {problem}.");
        if (RecordedInputs.Check(model.Pair, made.Quotes, settings) is { } invalid)
            return invalid;

        // Points that name their spot give the same curves at any other.
        var points = made.Quotes.OfType<FxForwardQuote>()
            .Select(quote => quote with { Spot = quote.Spot ?? model.Spot });
        var recorded = new Scenario(
            new(model.AsOf, model.Pair, model.Spot),
            [.. made.Quotes.OfType<FxVolQuote>()],
            [.. made.Quotes.OfType<RateQuote>(), .. points],
            settings);
        return recorded.WithParametersOf(model);
    }

    /// <summary>Each tenor keeps its quotes, and takes the expiry date that it has on the later day.</summary>
    public Scenario AtTimeOf(Scenario later, bool isLaterDay)
    {
        DateOnly? ExpiryOf(Tenor tenor) =>
            later.Vols.Where(vol => vol.Tenor == tenor).Max(vol => vol.Expiry);
        return this with
        {
            Spot = Spot with { Time = later.Spot.Time },
            Vols = isLaterDay ? [.. Vols.Select(vol => vol with { Expiry = ExpiryOf(vol.Tenor) })] : Vols,
        };
    }

    /// <summary>A model's variance is already mixed, so it is not mixed again.</summary>
    public Scenario WithParametersOf(ModelDocument model) => this with
    {
        Settings = Settings with
        {
            Pair = Settings.Pair with { Variance = model.Variance, Mixing = null, Correlation = model.Correlation },
            Domestic = Settings.Domestic with { Cir = model.Domestic.Cir },
            Foreign = Settings.Foreign with { Cir = model.Foreign.Cir },
            Calibration = Settings.Calibration with { Model = model.Provenance!.Settings!.Calibration.Model },
        },
    };

    public bool IsSameAs(Scenario other) => Settings == other.Settings && Quotes.SequenceEqual(other.Quotes);
}
