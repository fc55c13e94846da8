using System.Collections.Immutable;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Publisher.Book;

namespace LsvStream.Publisher.Past;

/// <summary>A booked trade as the pricer should see it, and what the book adds to its mark.</summary>
/// <param name="Booking">The trade as it was sent.</param>
/// <param name="Trade">The same with its fixings and touches; null if its terms are not known.</param>
internal sealed record TradeWithPast(Booking Booking, Trade? Trade)
{
    /// <summary>Null for a trade whose barriers, if any, are not watched.</summary>
    public BarrierWatch? Watch { get; init; }

    public required BookMemory Memory { get; init; }

    public ImmutableArray<ModelWarning> FixingWarnings { get; init; } = [];

    /// <summary>
    /// The model's spot is beyond a barrier, which the pricer takes for a touch, but is no tick of it.
    /// </summary>
    public bool SpotDoesNotCount { get; init; }

    /// <summary>A touch rests on one tick, which the following ones may yet show to be wild.</summary>
    public bool IsTouchUnconfirmed { get; init; }

    /// <summary>Falls with each touch, and rises when one is undone.</summary>
    public int OpenBarriers => (Trade as BarrierTrade)?.Barriers.Count() ?? 0;

    public bool IsUnwatched => Watch is { HasGap: true } && OpenBarriers > 0;

    /// <summary>The pricer's <paramref name="mark"/>, ready to publish.</summary>
    public Mark Finish(Mark mark)
    {
        if (SpotDoesNotCount && mark.State is not (null or TradeState.Expired))
        {
            mark = Unvalued(mark, Failure.MissingData(
                "The model's spot is beyond the barrier, but is from before the trade or does not count as a tick. "
                + "It needs a newer model."));
        }
        if (mark.Error is { Kind: FailureKind.MissingData } error && !FixingWarnings.IsEmpty)
            mark = mark with { Error = error with { Message = $"{error.Message} {FixingWarnings[0].Message}" } };
        return mark with { Watch = Watch, Memory = Memory, Warnings = [.. mark.Warnings, .. Warnings()] };
    }

    /// <summary>The mark of a trade that cannot be priced, for want of its terms or else for this cause.</summary>
    public Mark Unpriced(Failure? cause = null)
    {
        var error = Trade is not null && cause is not null ? cause
            : Booking.Refusal ?? Failure.MissingData(BookWarning.TradeLost.Message);
        return Finish(Booking.Heading with { Error = error });
    }

    private Mark Unvalued(Mark mark, Failure cause) => Booking.Heading with
    {
        ModelId = mark.ModelId,
        ModelSequence = mark.ModelSequence,
        ModelStatus = mark.ModelStatus,
        ValuationDate = mark.ValuationDate,
        AsOf = mark.AsOf,
        Spot = mark.Spot,
        Error = cause,
    };

    private IEnumerable<ModelWarning> Warnings()
    {
        if (IsUnwatched)
            yield return BookWarning.BarrierUnwatched;
        if (IsTouchUnconfirmed)
            yield return BookWarning.SpotUnconfirmed;
        if (Trade is not null && Booking.Refusal is { } refusal)
            yield return BookWarning.AmendmentRefused(refusal);
        if (Booking.IsLost)
            yield return BookWarning.TradeLost;

        // One is enough to act on, and a strip's thousands would swell the mark.
        if (!FixingWarnings.IsEmpty)
            yield return FixingWarnings[0];
    }
}
