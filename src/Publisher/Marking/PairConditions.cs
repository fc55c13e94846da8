using System.Collections.Concurrent;
using System.Collections.Immutable;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Messaging.Health;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;
using LsvStream.Publisher.Past;

namespace LsvStream.Publisher.Marking;

/// <summary>Works out a pair's condition from the topics and the service's clock.</summary>
internal sealed class PairConditions(
    TopicTable<MarketSnapshot> markets,
    TopicTable<ModelDocument> models,
    TopicTable<PairStatus> statuses,
    TopicTable<Control> controls,
    AlarmBoard alarms,
    LsvSettings settings,
    TimeProvider clock)
{
    private readonly ConcurrentDictionary<CurrencyPair, Wait> waits = [];

    public PairCondition Of(CurrencyPair pair)
    {
        // A removed pair has no snapshot to name its control.
        if (controls.Entries.Select(entry => entry.Value).OfType<RemovePair>()
            .FirstOrDefault(control => control.Pair == pair) is { } removal)
        {
            return new(PairActivity.Removed)
            {
                Obstacle = Failure.MissingData($"{pair} has no market. {removal.Description}"),
                Controls = [removal],
            };
        }

        // The model is read first, so that it is never newer than the market that it is compared with.
        var model = models.Find(pair.ToString())?.Value;
        var entry = markets.Find(pair.ToString());
        var inForce = entry?.Value?.Controls ?? [];
        if (model is null || entry is { IsTombstone: true })
            return WithoutModel(pair, entry) with { Controls = inForce };
        var staleFeed = StaleFeed(pair) ?? QuotesWaiting(entry);
        var staleModel = FailureOf(pair) is { } failure ? BookWarning.StaleModel(failure) : Unanswered(entry, model);
        return new(ActivityOf(inForce, staleFeed, staleModel))
        {
            StaleFeed = staleFeed,
            StaleModel = staleModel,
            LoneSpot = LoneSpot.Warning(entry?.Value, model, settings.Feed),
            Controls = inForce,
        };
    }

    /// <summary>When the pair's latest spot tick reached Kafka.</summary>
    public DateTimeOffset? LastSpotAt(CurrencyPair pair) =>
        markets.Find(pair.ToString())?.Value?.SpotExtremes is [.., var today]
            ? today.AllPoints().Max(point => (DateTimeOffset?)point.ReceivedAt)
            : null;

    /// <summary>Why the pair's latest market has no model; null when it has one, or nothing is known.</summary>
    public string? FailureOf(CurrencyPair pair) =>
        statuses.Find(pair.ToString())?.Value is { State: not PairState.Calibrated } status ? status.Reason : null;

    private PairCondition WithoutModel(CurrencyPair pair, TopicEntry<MarketSnapshot>? market)
    {
        var hasMarket = market is { IsTombstone: false };
        var failure = hasMarket ? FailureOf(pair) : null;
        var cause = hasMarket ? $"{pair} has no model yet. {failure}".TrimEnd() : $"{pair} has no market.";
        return new(PairActivity.NoModel)
        {
            Obstacle = Failure.MissingData(cause),
            IsCalibrating = hasMarket && failure is null,
        };
    }

    private PairActivity ActivityOf(ImmutableArray<Control> inForce, ModelWarning? staleFeed, ModelWarning? staleModel)
    {
        if (staleFeed is not null)
            return PairActivity.FeedStopped;
        if (staleModel is not null)
            return PairActivity.CalibrationStopped;
        if (inForce.OfType<PausePair>().Any())
            return PairActivity.Paused;
        var isOpen = settings.Feed.OpenAtWeekends || MarketHours.IsOpen(clock.GetUtcNow());
        return isOpen ? PairActivity.Live : PairActivity.MarketShut;
    }

    private ModelWarning? StaleFeed(CurrencyPair pair) =>
        LastSpotAt(pair) is { } last
        && SpotCoverage.OpenTime(last, clock.GetUtcNow(), settings.Feed).TotalMinutes > settings.Feed.OutageMinutes
            ? BookWarning.StaleFeed(last)
            : null;

    /// <summary>
    /// A dead Ingest shows by the quotes that it leaves, long before they make an outage. A pair whose market is still
    /// being written is another Ingest's.
    /// </summary>
    private ModelWarning? QuotesWaiting(TopicEntry<MarketSnapshot>? market)
    {
        var age = clock.GetUtcNow() - market?.Record.Timestamp;
        var isStill = age?.TotalSeconds > settings.Service.StallSeconds;
        return isStill && alarms.Standing.Any(alarm => alarm.Kind == AlarmKind.QuotesWaiting)
            ? BookWarning.QuotesWaiting
            : null;
    }

    private ModelWarning? Unanswered(TopicEntry<MarketSnapshot>? entry, ModelDocument model)
    {
        if (entry?.Value is not { } market || !HasMoved(market, model))
        {
            waits.TryRemove(model.Pair, out _);
            return null;
        }
        var fresh = new Wait(model.Sequence, entry.Record.Timestamp);
        var wait = waits.AddOrUpdate(model.Pair, fresh, (_, old) => old.ModelSequence == model.Sequence ? old : fresh);
        var limit = settings.Book.StaleModelSeconds;
        return (clock.GetUtcNow() - wait.Since).TotalSeconds > limit
            ? BookWarning.StaleModel($"The market has waited over {limit} s for the calibrator.")
            : null;
    }

    /// <summary>Quotes that are only sent again may get no new model, and need none.</summary>
    private static bool HasMoved(MarketSnapshot market, ModelDocument model)
    {
        if (model.Provenance is not { } made || market.Sequence <= made.SnapshotSequence)
            return false;
        var spot = market.Quotes.OfType<FxSpotQuote>().FirstOrDefault();
        var hasRolled = spot is not null && FxDay.ValuationDate(spot.Time) > model.ValuationDate;
        return hasRolled || !market.Quotes.Select(QuoteValue.Of).SequenceEqual(made.Quotes.Select(QuoteValue.Of));
    }

    /// <summary>Since when a model has been behind its market.</summary>
    private sealed record Wait(long ModelSequence, DateTimeOffset Since);
}
