using System.Collections.Immutable;
using System.Text.Json;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Pricing;

namespace LsvStream.Engine.Risk;

/// <summary>Moves a model's recorded quotes, recalibrates from that model, and prices the trades again on the same paths.</summary>
internal sealed class BookRisk
{
    private static readonly ModelKind[] Kinds = [ModelKind.Lv, ModelKind.Lsv, ModelKind.Hybrid];
    private readonly ModelDocument model;
    private readonly ImmutableArray<Quote> quotes;
    private readonly ModelSettings settings;
    private readonly Func<ModelDocument, ImmutableArray<Mark>> price;
    private readonly TimeProvider clock;
    private readonly CancellationToken cancellation;
    private readonly List<string> warnings = [];

    private BookRisk(
        ModelDocument model, Func<ModelDocument, ImmutableArray<Mark>> price, TimeProvider clock, CancellationToken cancellation) =>
        (this.model, quotes, settings, this.price, this.clock, this.cancellation) =
        (model, model.Provenance!.Quotes, model.Provenance.Settings!, price, clock, cancellation);

    public static Result<RiskReport> Of(
        ModelDocument model, ImmutableArray<Trade> trades, Pricer pricer, TimeProvider clock, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        if (model.Provenance is not { Settings: { } settings, Quotes.IsEmpty: false } made)
            return Failure.BadInput("The model does not record its quotes and settings, so it cannot be recalibrated for risk.");
        if (RecordedInputs.Check(model.Pair, made.Quotes, settings) is { } invalid)
            return invalid;
        return new BookRisk(model, other => pricer.Price(other, trades, cancellation), clock, cancellation).Report(progress);
    }

    private RiskReport Report(IProgress<double>? progress)
    {
        var marks = price(model);
        ImmutableArray<QuoteShift> vols = QuoteShift.Vols(model);
        ImmutableArray<QuoteShift> rates = [QuoteShift.Rates(model.Pair.Domestic), QuoteShift.Rates(model.Pair.Foreign)];
        ImmutableArray<QuoteShift> carry = quotes.Any(quote => quote is FxForwardQuote) ? [QuoteShift.Carry(model, settings)] : [];
        var (done, steps) = (0, vols.Length + rates.Length + carry.Length + Kinds.Length);
        T Counted<T>(T result)
        {
            progress?.Report(++done / (double)steps);
            return result;
        }

        var slopes = vols.Concat(rates).Concat(carry).ToDictionary(shift => shift, shift => Counted(Slopes(shift)));
        var byKind = Kinds.ToDictionary(kind => kind, kind => Counted(kind == settings.Calibration.Model ? marks : Under(kind)));
        return new(
            [.. marks.Select((mark, k) => new TradeRisk(
                mark,
                [.. vols.Select(shift => new Sensitivity(shift.Name, slopes[shift]?[k]))],
                [.. rates.Select(shift => new Sensitivity(shift.Name, slopes[shift]?[k]))],
                carry.Select(shift => slopes[shift]?[k]).SingleOrDefault(),
                [.. Kinds.Select(kind => new ModelValue(kind, byKind[kind]?[k].Value, byKind[kind]?[k].StandardError))]))],
            [.. warnings.Distinct()]);
    }

    /// <summary>A central difference: both sides start from the same model, so what a warm start adds to each cancels.</summary>
    private double?[]? Slopes(QuoteShift shift)
    {
        ImmutableArray<Mark>? Moved(double by)
        {
            var calibrator = new PairCalibrator(model.Pair, settings, new(), clock);
            calibrator.Restore(model);
            return Reprice($"moving {shift.Name}", calibrator, [.. quotes.Select(quote => shift.Move(quote, by))]);
        }

        return Moved(shift.Size) is { } up && Moved(-shift.Size) is { } down
            ? [.. up.Zip(down, (high, low) => (high.Value - low.Value) * shift.Unit / (2 * shift.Size))]
            : null;
    }

    private ImmutableArray<Mark>? Under(ModelKind kind) => Reprice(
        $"the {JsonNamingPolicy.CamelCase.ConvertName(kind.ToString())} model",
        new(model.Pair, settings with { Calibration = settings.Calibration with { Model = kind } }, new(), clock), quotes);

    private ImmutableArray<Mark>? Reprice(string what, PairCalibrator calibrator, ImmutableArray<Quote> market)
    {
        var isWarm = calibrator.Latest is not null;
        var calibrated = calibrator.Calibrate(new MarketSnapshot(model.Pair, 0, market), model.Sequence + 1, cancellation);
        if (!calibrated.IsSuccess)
        {
            warnings.Add($"The calibration for {what} failed: {calibrated.Failure.Message}");
            return null;
        }
        var result = calibrated.Value ?? model;
        if (result.Fit.Quotes.Length != model.Fit.Quotes.Length)
            warnings.Add($"The calibration for {what} fitted another set of options, which is part of that figure.");
        else if (result.Status == ModelStatus.Degraded && model.Status == ModelStatus.Ok)
            warnings.Add($"The calibration for {what} is degraded.");
        else if (isWarm && calibrated.Value?.Start == ModelStart.Cold)
            warnings.Add($"The calibration for {what} started cold, so that figure includes a new fit of the parameters.");
        return price(result);
    }
}
