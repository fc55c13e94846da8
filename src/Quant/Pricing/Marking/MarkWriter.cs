using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Doubts;

namespace LsvStream.Quant.Pricing.Marking;

/// <summary>Scales unit values into marks on one model, with the warnings that bear on each.</summary>
internal sealed class MarkWriter(ModelDocument model)
{
    /// <summary>In years: a later cut on the last expiry's own day is not beyond it.</summary>
    private const double SameDay = 0.5 / 365;

    private readonly double lastExpiry =
        model.Fit.Quotes.Select(quote => quote?.Time ?? 0).DefaultIfEmpty(double.PositiveInfinity).Max();

    public Mark Failed(Trade trade, Failure failure) => Heading(trade) with { Error = failure };

    public Mark Valued(Trade trade, Result<ValuedUnit> result)
    {
        if (!result.IsSuccess)
            return Failed(trade, result.Failure);
        var unit = result.Value;
        var error = unit.Chance.Value.StandardError;
        if (!double.IsFinite(trade.Size * (unit.Value + unit.Delta + unit.Chance.Gamma + error)))
        {
            return Failed(
                trade, Failure.CalculationFailed("The valuation overflowed: the model's parameters are too extreme."));
        }

        // Adding zero turns a short position's −0 into 0.
        double? Scaled(double? figure) =>
            trade.Size * figure is { } scaled && double.IsFinite(scaled) ? scaled + 0.0 : null;
        return Heading(trade) with
        {
            State = unit.Position.State,
            Paid = unit.Position.IsPaid,
            Value = Scaled(unit.Value),
            StandardError = Math.Abs(trade.Size * error),
            Delta = Scaled(unit.Delta),
            Gamma = Scaled(unit.Chance.Gamma),
            DeltaAmount = Scaled(ForeignAmount(trade, unit)),
            Theta = Scaled(unit.NextValue - unit.Value),
            BlackScholesValue = Scaled(unit.BlackScholesValue),
            ImpliedVol = trade is VanillaTrade vanilla ? ImpliedVol.Of(vanilla, unit, model) : null,
            Accrued = unit.Position.Accrued,
            Warnings = [.. unit.Position.Warnings, .. Warnings(trade, unit)],
        };
    }

    /// <summary>The derivative in spot of the domestic value, which for a foreign mark is value × spot.</summary>
    private double ForeignAmount(Trade trade, ValuedUnit unit) =>
        unit.Position.IsPaid ? 0
        : trade.ValueCurrency == trade.Pair.Foreign ? unit.Value + model.Spot * unit.Delta
        : unit.Delta;

    private Mark Heading(Trade trade) => trade.Heading() with
    {
        ModelId = model.ModelId,
        ModelSequence = model.Sequence,
        ModelStatus = model.Status,
        AsOf = model.AsOf,
        ValuationDate = model.ValuationDate == default ? null : model.ValuationDate,
        Spot = model.Spot,
    };

    private IEnumerable<ModelWarning> Warnings(Trade trade, ValuedUnit unit)
    {
        if (unit.Position.LastTime is not { } lastTime)
            return unit.Position.State == TradeState.Live ? MarkDoubts.Of(model, trade) : [];
        List<ModelWarning> warnings = [];
        if (model.Status == ModelStatus.Degraded && !(trade.FixingDates.Max() <= model.Fit.OkThrough))
        {
            warnings.Add(new(
                "degradedModel",
                "The model does not fit its quotes to the promised accuracy. Its own warnings say why."));
        }
        if (lastTime > lastExpiry + SameDay)
        {
            warnings.Add(new(
                "beyondLastExpiry",
                "The trade ends after the model's last expiry, whose leverage is held from there."));
        }
        if (unit.Chance.FitContradicted)
        {
            warnings.Add(new(
                "fitNotReproduced",
                "The paths do not give the model's stated vols, so those were not used as controls."));
        }
        return warnings.Concat(MarkDoubts.Of(model, trade));
    }
}
