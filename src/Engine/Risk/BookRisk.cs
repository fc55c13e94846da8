using System.Collections.Immutable;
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

/// <summary>Moves a model's recorded quotes, recalibrates from that model, and prices the trades again.</summary>
internal sealed class BookRisk(
    ModelDocument model, Func<ModelDocument, ImmutableArray<Mark>> price, TimeProvider clock,
    CancellationToken cancellation)
{
    private static readonly ModelKind[] Kinds = [ModelKind.Lv, ModelKind.Lsv, ModelKind.Hybrid];
    private readonly ImmutableArray<Quote> quotes = model.Provenance!.Quotes;
    private readonly ModelSettings settings = model.Provenance.Settings!;
    private readonly ShortRateCache shortRates = new();
    private readonly List<string> warnings = [];

    public static Result<RiskReport> Of(
        ModelDocument model, ImmutableArray<Trade> trades, Pricer pricer, TimeProvider clock,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        if (model.Provenance is not { Settings: { } settings, Quotes.IsEmpty: false } made)
        {
            return Failure.BadInput(
                "The model does not record its quotes and settings, so it cannot be recalibrated for risk.");
        }
        if (RecordedInputs.Check(model.Pair, made.Quotes, settings) is { } invalid)
            return invalid;
        var risk = new BookRisk(model, other => pricer.Price(other, trades, cancellation), clock, cancellation);
        return risk.Report(progress);
    }

    private RiskReport Report(IProgress<double>? progress)
    {
        var marks = price(model);
        var vols = QuoteShift.Vols(model);
        QuoteShift[] rates = [QuoteShift.Rates(model.Pair.Domestic), QuoteShift.Rates(model.Pair.Foreign)];
        QuoteShift[] carry = quotes.Any(quote => quote is FxForwardQuote) ? [QuoteShift.Carry(model, settings)] : [];
        var steps = vols.Length + rates.Length + carry.Length + Kinds.Length;
        var done = 0;
        T Counted<T>(T result)
        {
            progress?.Report(++done / (double)steps);
            return result;
        }

        var slopes = vols.Concat(rates).Concat(carry).ToDictionary(shift => shift, shift => Counted(Slopes(shift)));
        var byKind = Kinds.ToDictionary(
            kind => kind, kind => Counted(kind == settings.Calibration.Model ? marks : Under(kind)));
        ModelValue ValueUnder(ModelKind kind, int trade) =>
            new(kind, byKind[kind]?[trade].Value, byKind[kind]?[trade].StandardError);
        TradeRisk RiskOf(Mark mark, int trade) => new(
            mark,
            Vega: [.. vols.Select(shift => new Sensitivity(shift.Name, slopes[shift]?[trade]))],
            Rates: [.. rates.Select(shift => new Sensitivity(shift.Name, slopes[shift]?[trade]))],
            Carry: carry.Select(shift => slopes[shift]?[trade]).SingleOrDefault(),
            Models: [.. Kinds.Select(kind => ValueUnder(kind, trade))]);
        return new([.. marks.Select(RiskOf)], [.. warnings.Distinct()]);
    }

    /// <summary>A central difference. The parameters are fitted again on each side, as a cold start's are.</summary>
    private double?[]? Slopes(QuoteShift shift)
    {
        ImmutableArray<Mark>? Moved(double by)
        {
            var calibrator = new PairCalibrator(model.Pair, settings, shortRates, clock);
            calibrator.Restore(model);
            return Reprice($"moving {shift.Name}", calibrator, [.. quotes.Select(quote => shift.Move(quote, by))]);
        }

        return Moved(shift.Size) is { } up && Moved(-shift.Size) is { } down
            ? [.. up.Zip(down, (high, low) => (high.Value - low.Value) * shift.Unit / (2 * shift.Size))]
            : null;
    }

    private ImmutableArray<Mark>? Under(ModelKind kind)
    {
        var other = settings with { Calibration = settings.Calibration with { Model = kind } };
        return Reprice($"the {EnumWords<ModelKind>.Of(kind)} model", new(model.Pair, other, shortRates, clock), quotes);
    }

    private ImmutableArray<Mark>? Reprice(string what, PairCalibrator calibrator, ImmutableArray<Quote> market)
    {
        var snapshot = new MarketSnapshot(model.Pair, Sequence: 0, market);
        var calibrated = calibrator.Calibrate(snapshot, model.Sequence + 1, cancellation);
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
        return price(result);
    }
}
