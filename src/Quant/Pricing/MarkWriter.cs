using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Doubts;
using LsvStream.Quant.Pricing.Valuation;
using LsvStream.Quant.Products.Lifecycle;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing;

/// <summary>Scales unit values into marks on one model, with the warnings that bear on each.</summary>
internal sealed class MarkWriter(ModelDocument model)
{
    private readonly double lastExpiry = model.Fit.Quotes.Select(quote => quote?.Time ?? 0).DefaultIfEmpty(double.PositiveInfinity).Max();

    public Mark Failed(Trade trade, Failure failure) => Heading(trade) with { Error = failure };

    public Mark Valued(Trade trade, Position position, Result<UnitValue> simulated)
    {
        if (!simulated.IsSuccess)
            return Failed(trade, simulated.Failure);
        var future = simulated.Value;

        // Adding zero turns a short position's −0 into 0.
        double Scaled(double unit) => trade.Size * unit + 0.0;
        var value = Scaled(position.Known + future.Value.Mean);
        var (delta, gamma) = (Scaled(position.KnownDelta + future.Delta), Scaled(future.Gamma));
        if (!double.IsFinite(value + delta + gamma + future.Value.StandardError))
            return Failed(trade, Failure.CalculationFailed("The simulation overflowed: the model's parameters are too extreme."));
        return Heading(trade) with
        {
            State = position.State,
            Value = value,
            StandardError = Math.Abs(Scaled(future.Value.StandardError)),
            Delta = delta,
            Gamma = gamma,
            Accrued = position.Accrued,
            Warnings = position.Future is { } payoff
                ? [.. Warnings(payoff, future), .. MarkDoubts.Of(model, trade)]
                : [],
        };
    }

    private Mark Heading(Trade trade) => trade.Heading() with
    {
        ModelId = model.ModelId,
        ModelSequence = model.Sequence,
        ModelStatus = model.Status,
        AsOf = model.AsOf,
        Spot = model.Spot,
    };

    private IEnumerable<ModelWarning> Warnings(Payoff payoff, UnitValue value)
    {
        if (model.Status == ModelStatus.Degraded)
            yield return new("degradedModel", "The model does not fit its quotes to the promised accuracy. Its own warnings say why.");
        if (payoff.LastDay > Math.Round(lastExpiry * Observable.DaysAYear))
            yield return new("beyondLastExpiry", "The trade ends after the model's last expiry, whose leverage is held from there.");
        if (value.FitContradicted)
            yield return new("fitNotReproduced", "The paths do not give the model's stated vols, so those were not used as controls.");
    }
}
