using LsvStream.Domain.Conventions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;

namespace LsvStream.Publisher.Book;

/// <summary>What is known now of where a pair's spot has been: enough to carry each barrier trade's watch forward.</summary>
internal sealed class SpotRecord
{
    private readonly (DateOnly Day, SpotPoint Point)[] points;
    private readonly (DateOnly Day, DateTimeOffset Time, double Rate) standing;
    private readonly DateOnly? firstDayKept;

    public SpotRecord(MarketSnapshot? market, ModelDocument model)
    {
        var days = market?.SpotExtremes ?? [];
        points = [.. days.SelectMany(day => day.Highs.Concat(day.Lows), (day, point) => (day.Date, point))];
        firstDayKept = days.Length >= SpotHistory.MaxDays ? days[0].Date : null;

        // Markets and models are read apart, so either may be the newer.
        var isCurrent = market?.Sequence >= model.Provenance?.SnapshotSequence;
        standing = isCurrent && market!.Quotes.OfType<FxSpotQuote>().FirstOrDefault() is { } spot
            ? (FxDay.ValuationDate(spot.Time), spot.Time, spot.Rate)
            : (model.ValuationDate, model.AsOf, model.Spot);
    }

    /// <summary>The watch of the <paramref name="last"/> mark, or a new one, widened by every tick of the trade's life.</summary>
    /// <param name="trade">The booking's trade, with its fixings.</param>
    /// <param name="booking">When it was booked.</param>
    /// <param name="last">Its latest mark, if it has one.</param>
    public BarrierWatch Watch(BarrierTrade trade, Booking booking, Mark? last)
    {
        var kept = last?.Watch is { } earlier && earlier.TradeTime == trade.TradeTime
            && !(booking.IsSeenFromStart && earlier.BookedAt < booking.BookedAt) ? earlier : null;

        // The expiry's fixing is the cut: ticks later that day come too late.
        if (kept is not null && last!.State == TradeState.Expired && trade.PastFixings?.ContainsKey(trade.Expiry) == true)
            return kept;
        var watch = kept ?? Start(trade, booking);
        var (high, low) = (watch.High, watch.Low);
        void Take(double rate) => (high, low) = (Math.Max(high ?? rate, rate), Math.Min(low ?? rate, rate));

        foreach (var (day, point) in points)
        {
            if (day <= trade.Expiry && IsAfterStart(point, watch))
                Take(point.Rate);
        }
        if (standing.Day <= trade.Expiry && !(standing.Time < watch.TradeTime))
            Take(standing.Rate);
        var lastSeen = kept is null ? (DateOnly?)null : FxDay.ValuationDate(last!.AsOf);
        return watch with { High = high, Low = low, HasGap = watch.HasGap || (lastSeen < firstDayKept && lastSeen <= trade.Expiry) };
    }

    private static bool IsAfterStart(SpotPoint point, BarrierWatch watch) => watch.TradeTime is { } start
        ? point.Time >= start
        : point.ReceivedAt > watch.BookedAt && !(point.Time < watch.QuoteTimeAtBooking);

    private BarrierWatch Start(BarrierTrade trade, Booking booking) => new()
    {
        BookedAt = booking.BookedAt,
        TradeTime = trade.TradeTime,
        QuoteTimeAtBooking = points.Where(tick => tick.Point.ReceivedAt <= booking.BookedAt).Max(tick => (DateTimeOffset?)tick.Point.Time),
    };
}
