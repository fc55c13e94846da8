using System.Collections.Immutable;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Claims;
using LsvStream.Quant.Conventions;
using Barrier = LsvStream.Quant.Claims.Barrier;

namespace LsvStream.Quant.Markets;

/// <summary>Turns a pair's touch quotes into claims, and drops those that say nothing of today's market.</summary>
internal sealed class TouchResolver(ResolvedMarket market, FxCalendar calendar, MarketWarnings warnings)
{
    // Each expiry is an unknown of the fit, and eight claims cost one solve, so these bound the time of a tick.
    private const int MaxExpiries = 12;
    private const int MaxAtExpiry = 8;

    /// <summary>The usable touches, by expiry.</summary>
    public ImmutableArray<ResolvedTouch> Resolve(List<FxTouchQuote> quotes)
    {
        if (quotes.Count == 0)
            return [];
        var times = new TimeMap(market.Clock.Knots, new(market.Clock.WeekendWeight, market.Clock.Days));
        List<ResolvedTouch> usable = [];
        foreach (var quote in quotes)
        {
            var expiry = ExpiryOf(quote);
            var time = expiry < market.ValuationDate ? 0 : TimeOf(expiry, times);
            if (quotes.Find(other => other.Restrikes(quote)) is { } later)
                warnings.Drop(WarningCode.DuplicateQuote, quote, $"{InstrumentKey.Of(later)} has taken its place");
            else if (time <= 0)
                warnings.Drop(WarningCode.ExpiredQuote, quote, $"no time is left before its expiry, {expiry:O}");
            else if (expiry > market.Smiles[^1].Expiry)
                warnings.Drop(WarningCode.BeyondMaxExpiry, quote, "it expires after the last vol of the model");
            else if (SpotBeyondBarrier(quote) is { } spot)
                warnings.Drop(WarningCode.TouchCrossed, quote, $"spot, at {spot}, is on or beyond a barrier");
            else
                usable.Add(Resolved(quote with { Spot = quote.Spot ?? market.Spot }, expiry, time));
        }
        return WithinLimits(usable);
    }

    /// <summary>A touch without a date of its own goes with its tenor's vols.</summary>
    private DateOnly ExpiryOf(FxTouchQuote quote) =>
        quote.Expiry
        ?? market.Smiles.FirstOrDefault(smile => smile.Tenor == quote.Tenor)?.Expiry
        ?? calendar.Option(market.ValuationDate, quote.Tenor).Expiry;

    private double TimeOf(DateOnly expiry, TimeMap times) =>
        market.Smiles.FirstOrDefault(smile => smile.Expiry >= expiry) is { } next && next.Expiry > expiry
            ? times.TimeOf(market.Clock.Cut.On(expiry))
            : market.Smiles.LastOrDefault(smile => smile.Expiry <= expiry)!.Time;

    private double? SpotBeyondBarrier(FxTouchQuote quote) =>
        new[] { market.Spot, quote.Spot }.FirstOrDefault(spot => spot is { } rate && !quote.Terms.Encloses(rate));

    /// <summary>Smiles are quoted by delta and so move with spot. A touch's price holds for barriers that do.</summary>
    private ResolvedTouch Resolved(FxTouchQuote quote, DateOnly expiry, double time)
    {
        var discount = market.Domestic.Curve.Discount(time);
        var forward = market.Spot * market.Foreign.Curve.Discount(time) / discount;
        var isForeign = quote.Terms.Payout == market.Pair.Foreign;
        var payout = Payment.Unit(isForeign);
        var paysForTouch = quote.Product == TouchProduct.OneTouch;
        var spotMove = market.Spot / quote.Spot!.Value;
        Barrier? Moved(double? level) =>
            level is { } quoted ? new(quoted * spotMove, Rebate: paysForTouch ? payout : Payment.None) : null;
        var claim = new Claim(
            new(time, forward, discount),
            paysForTouch ? TerminalPayoff.Nothing : TerminalPayoff.Always(payout),
            Moved(quote.Lower),
            Moved(quote.Upper));
        return new(quote, expiry, claim, PayoutWorth: payout.At(market.Spot));
    }

    private ImmutableArray<ResolvedTouch> WithinLimits(List<ResolvedTouch> touches)
    {
        var kept = touches.GroupBy(touch => touch.Time).OrderBy(expiry => expiry.Key).Take(MaxExpiries)
            .SelectMany(expiry => expiry.OrderByDescending(touch => touch.Quote.Time).Take(MaxAtExpiry))
            .ToList();
        warnings.Drop(
            WarningCode.TooManyQuotes,
            [.. touches.Except(kept).Select(touch => touch.Quote)],
            $"only the latest {MaxAtExpiry} touches at each of the first {MaxExpiries} expiries are fitted");
        return [.. kept.OrderBy(touch => touch.Time).ThenBy(touch => touch.Key, InstrumentKey.Order)];
    }
}
