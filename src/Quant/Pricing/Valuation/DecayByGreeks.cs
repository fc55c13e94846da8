using LsvStream.Domain.Clocks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Products.Lifecycle;

namespace LsvStream.Quant.Pricing.Valuation;

/// <summary>What a callable note will be worth on a later day if spot stands, from its delta and gamma.</summary>
/// <remarks>
/// Valued again, it would differ mostly by the noise in a rule for calling that is learnt afresh. But today's value is
/// the discounted mean of the later one: V = D (V′ + Δ S carry + ½ Γ S² variance). This leaves out what the moves of
/// the variance and the rates in those hours are worth.
/// </remarks>
internal sealed class DecayByGreeks(ModelDocument model, Today today, Today later)
{
    private readonly double variance = new AtmVariance(model).At(today.Clock.TimeOf(later.Clock.Now));

    /// <summary>The later value of what <paramref name="next"/> leaves to chance.</summary>
    public double ValueOf(Trade trade, UnitValue chance, Position next)
    {
        // Rates stand by term, so the carry that is lost is that of the trade's own dates.
        var toCome = trade.FixingDates.Where(date => !later.Clock.HasPassed(date, trade.Cut)).ToList();
        var now = today.At(toCome[toCome.Count / 2], trade.Cut, delivery: null);
        var then = later.At(toCome[toCome.Count / 2], trade.Cut, delivery: null);
        var carry = now.FixingForward / then.FixingForward - 1;
        var drift = model.Spot * (chance.Delta * carry + 0.5 * chance.Gamma * model.Spot * variance);
        return (chance.Value.Mean - drift) * then.DomesticDiscount / now.DomesticDiscount - next.FixedSinceModel;
    }
}
