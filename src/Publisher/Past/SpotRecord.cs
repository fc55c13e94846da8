using System.Collections.Immutable;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;

namespace LsvStream.Publisher.Past;

/// <summary>What is known now of where a pair's spot has been, up to the end of an FX day.</summary>
internal sealed class SpotRecord
{
    private readonly ImmutableArray<SpotExtremes> days;
    private readonly VoidSpot[] voids;
    private readonly ImmutableArray<SpotPoint> voidedTicks;
    private readonly FeedSettings feed;
    private readonly DateOnly lastDay;

    /// <param name="market">The pair's latest snapshot, if it has one.</param>
    /// <param name="model">The model being marked on.</param>
    /// <param name="feed">What counts as an outage, and as a tick.</param>
    /// <param name="lastDay">Ticks of later days are left out, as they are from a close.</param>
    public SpotRecord(MarketSnapshot? market, ModelDocument model, FeedSettings feed, DateOnly lastDay)
    {
        this.feed = feed;
        this.lastDay = lastDay;
        var controls = market?.Controls ?? [];
        voids = [.. controls.OfType<VoidSpot>()];
        voidedTicks = market?.Memory?.Voided ?? [];
        days = [.. (market?.SpotExtremes ?? []).Where(day => day.Date <= lastDay)];
        Points = [.. days.SelectMany(day => day.AllPoints()).Distinct().OrderBy(point => point.Time)];
        Coverage = market is null || Points.IsEmpty ? null : new(market, Points[0], feed);
        Standing = StandingTick(market, model);
        Unconfirmed = IsStandingBorneOut(market) ? null : Standing;
    }

    /// <summary>Every tick that is kept, oldest first.</summary>
    public ImmutableArray<SpotPoint> Points { get; }

    /// <summary>The latest tick that counts, if there is one.</summary>
    public WatchedTick? Standing { get; }

    /// <summary>The standing tick, while no other is known to bear it out.</summary>
    public WatchedTick? Unconfirmed { get; }

    /// <summary>Null while there is no record at all.</summary>
    public SpotCoverage? Coverage { get; }

    public TimeSpan Outage => TimeSpan.FromMinutes(feed.OutageMinutes);

    public bool IsWithinDays(WatchedTick tick) => lastDay == DateOnly.MaxValue || DayOf(tick) <= lastDay;

    public bool HasDay(DateOnly date) => days.Any(day => day.Date == date);

    /// <summary>An undated tick is voided by any void between the start of its trade and its time.</summary>
    public bool IsVoided(WatchedTick tick, DateTimeOffset? tradeStart = null)
    {
        foreach (var voided in voids)
        {
            if (tick.Undated ? voided.From <= tick.Time && !(voided.To < tradeStart) : voided.Covers(tick.Time))
                return true;
        }
        return false;
    }

    /// <summary>Whether Ingest itself has voided the tick. An undated one is known by its rate.</summary>
    public bool IsWild(WatchedTick tick) => tick.Undated
        ? voidedTicks.Any(voided => voided.Rate == tick.Rate && IsWild(TickOf(voided)))
        : voids.Any(voided => voided.IsAutomatic() && voided.Covers(tick.Time));

    /// <summary>The rates kept for a day and the days either side; none if the record lacks the day itself.</summary>
    public IEnumerable<double> RatesAround(DateOnly date)
    {
        var index = days.TakeWhile(day => day.Date != date).Count();
        return index == days.Length
            ? []
            : days.Where((_, other) => Math.Abs(other - index) <= 1)
                .SelectMany(day => day.AllPoints()).Select(point => point.Rate);
    }

    /// <summary>The last tick of the cut's day at or before it, if the record can vouch for one.</summary>
    public WatchedTick? StandingAt(DateTimeOffset cut)
    {
        if (days.SelectMany(day => day.Cuts).FirstOrDefault(kept => kept.At == cut) is { } exact)
            return TickOf(exact.Last);
        if (Points.IsEmpty || Points[0].Time > cut)
            return null;
        var before = Points.Last(point => point.Time <= cut);
        var isLatest = before == Points[^1] && FxDay.ValuationDate(before.Time) == FxDay.ValuationDate(cut);
        return isLatest || cut - before.Time <= Outage ? TickOf(before) : null;
    }

    public static WatchedTick TickOf(SpotPoint point) => new(point.Time, point.Rate);

    public static DateOnly DayOf(WatchedTick tick) => FxDay.ValuationDate(tick.Time);

    /// <summary>Only a snapshot can say so, and it may not have been read as soon as its model.</summary>
    private bool IsStandingBorneOut(MarketSnapshot? market)
    {
        var isRecorded = Points is [.., var last] && TickOf(last) == Standing;
        var isLone = market?.Memory is { IsSpotProven: false, Spot: { } lone } && TickOf(lone) == Standing;
        return isRecorded && !isLone;
    }

    private WatchedTick? StandingTick(MarketSnapshot? market, ModelDocument model)
    {
        WatchedTick? recorded = Points.IsEmpty ? null : TickOf(Points[^1]);

        // Markets and models are read apart. The record has every tick that counts, unless the model is the newer.
        if (recorded is not null && market!.Sequence >= model.Provenance?.SnapshotSequence)
            return recorded;
        var quote = model.Provenance?.Quotes.OfType<FxSpotQuote>().FirstOrDefault();
        var tick = new WatchedTick(quote?.Time ?? model.AsOf, model.Spot);
        var isOverridden = market?.Controls.Any(control => control is OverrideQuote { Quote: FxSpotQuote }) == true;
        var counts = !isOverridden && !IsVoided(tick) && (feed.OpenAtWeekends || MarketHours.IsOpen(tick.Time));
        return counts && !(tick.Time < recorded?.Time) ? tick : recorded;
    }
}
