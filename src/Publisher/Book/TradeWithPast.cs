using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;

namespace LsvStream.Publisher.Book;

/// <summary>A booked trade as the pricer should see it, and what the book adds to its mark.</summary>
/// <param name="Booking">The trade as it was sent.</param>
/// <param name="Trade">The same with its streamed fixings, and marked as touched if its watch says so.</param>
/// <param name="Watch">Null for a trade without barriers.</param>
internal sealed record TradeWithPast(Booking Booking, Trade Trade, BarrierWatch? Watch)
{
    public bool IsTouched => Trade is BarrierTrade { Touched: true };

    public static TradeWithPast Of(Booking booking, Trade withFixings, Lazy<SpotRecord> spots, Mark? last)
    {
        if (withFixings is not BarrierTrade barrier)
            return new(booking, withFixings, null);
        var watch = spots.Value.Watch(barrier, booking, last);
        return new(booking, watch.High >= barrier.Upper || watch.Low <= barrier.Lower ? barrier with { Touched = true } : barrier, watch);
    }

    /// <summary>The pricer's <paramref name="mark"/>, ready to publish.</summary>
    public Mark Finish(Mark mark, ModelDocument model)
    {
        if (Trade is not BarrierTrade { Touched: false } untouched)
            return mark with { Watch = Watch };

        // The pricer takes the model's spot for a touch, but the watch knows that this spot came before the trade.
        if (mark.State is not (null or TradeState.Expired) && model.ValuationDate <= untouched.Expiry && untouched.IsTouchedAt(model.Spot))
        {
            var stale = Failure.MissingData(
                "The latest model's spot is beyond the barrier, but from before the trade. It needs a newer model.");
            return mark with { Watch = Watch, Error = stale, State = null, Value = null, StandardError = null, Delta = null, Gamma = null };
        }
        var gap = new ModelWarning(
            "barrierUnwatched", "Spot went unwatched for some days. If it touched then, amend the trade with 'touched'.");
        return mark with { Watch = Watch, Warnings = Watch!.HasGap ? mark.Warnings.Add(gap) : mark.Warnings };
    }
}
