using System.Collections.Immutable;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Messaging.State;
using Microsoft.Extensions.Hosting;
using Prometheus;

namespace LsvStream.Messaging.Health;

/// <summary>How far each pair's marks trail its quotes, as a subscriber would find it.</summary>
/// <remarks>
/// It goes by what is read back from the topics, so it holds whichever instance owns a pair, or if none does.
/// </remarks>
internal sealed class MarkTrail : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private static readonly HistogramConfiguration Seconds = new()
    {
        Buckets = Histogram.ExponentialBuckets(start: 0.005, factor: 2, count: 14),
    };

    private readonly Lock gate = new();
    private readonly Dictionary<CurrencyPair, PairTrail> trails = [];
    private readonly Dictionary<CurrencyPair, TopicEntry<Mark>> latestMarks = [];
    private readonly TopicTable<MarketSnapshot> markets;
    private readonly TopicTable<ModelDocument> models;
    private readonly TopicTable<Mark> marks;
    private readonly TopicTable<PairStatus> statuses;
    private readonly QuoteBacklog backlog;
    private readonly AlarmBoard alarms;
    private readonly TimeProvider clock;
    private readonly int stallSeconds;
    private readonly Gauge behind;
    private readonly Histogram latency;

    public MarkTrail(
        TopicTable<MarketSnapshot> markets, TopicTable<ModelDocument> models, TopicTable<Mark> marks,
        TopicTable<PairStatus> statuses, QuoteBacklog backlog, AlarmBoard alarms, LsvSettings settings,
        IMetricFactory metrics, TimeProvider clock)
    {
        this.markets = markets;
        this.models = models;
        this.marks = marks;
        this.statuses = statuses;
        this.backlog = backlog;
        this.alarms = alarms;
        this.clock = clock;
        stallSeconds = settings.Service.StallSeconds;
        behind = metrics.CreateGauge(
            "lsv_marks_behind_seconds", "How long the oldest quote that is not in the marks has waited.", ["pair"]);
        latency = metrics.CreateHistogram(
            "lsv_quote_to_mark_seconds", "Time from a quote's record timestamp until its first mark is read.", Seconds);
        markets.Changed += TakeMarket;
        models.Changed += TakeModel;
        statuses.Changed += TakeStatus;
        marks.Changed += TakeMark;
    }

    /// <summary>Of each pair that has a model or is due one; zero when its marks are up to date.</summary>
    public ImmutableDictionary<CurrencyPair, TimeSpan> Behind { get; private set; } = [];

    /// <summary>Tells of a pass over the pair's book on that model, which had no mark to write.</summary>
    public void Marked(CurrencyPair pair, long modelSequence) => Update(pair, trail => trail.NoteMarked(modelSequence));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await Task.WhenAll(markets.Restored, models.Restored, marks.Restored, statuses.Restored)
            .WaitAsync(stoppingToken);
        while (true)
        {
            Measure();
            await Task.Delay(Interval, clock, stoppingToken);
        }
    }

    private void TakeMarket(TopicEntry<MarketSnapshot> market)
    {
        if (!market.IsTombstone)
        {
            // Its quotes have already waited for Ingest, and a subscriber feels the two waits as one.
            var since = market.Record.Timestamp - backlog.LastKnownWait;
            Update(market.Pair, trail => trail.NoteMarket(market.Sequence, since));
            return;
        }
        lock (gate)
        {
            trails.Remove(market.Pair);
            latestMarks.Remove(market.Pair);
        }
    }

    private void TakeModel(TopicEntry<ModelDocument> model)
    {
        // Parsing is spared unless the model is from release 1.0, which wrote no such header.
        if ((model.Context.Snapshot ?? model.Value?.Provenance?.SnapshotSequence) is { } snapshot)
            Update(model.Pair, trail => trail.NoteModel(model.Sequence, snapshot, model.Record.Timestamp));
    }

    private void TakeStatus(TopicEntry<PairStatus> status)
    {
        if (status is { Value.State: PairState.Calibrated, Context.Snapshot: { } snapshot })
            Update(status.Pair, trail => trail.NoteCalibrated(snapshot));
    }

    private void TakeMark(TopicEntry<Mark> mark)
    {
        if (mark.IsTombstone)
            return;
        var cause = mark.Context;
        lock (gate)
        {
            var last = latestMarks.GetValueOrDefault(mark.Pair)?.Context.Snapshot;
            if (cause.Snapshot < last)
                return;
            latestMarks[mark.Pair] = mark;
            if (marks.IsRestored && cause.Snapshot > last && cause.QuotedAt is { } quotedAt)
                latency.Observe(Math.Max(0, (clock.GetUtcNow() - quotedAt).TotalSeconds));
        }
    }

    private void Update(CurrencyPair pair, Action<PairTrail> change)
    {
        lock (gate)
        {
            if (!trails.TryGetValue(pair, out var trail))
                trails[pair] = trail = new();
            change(trail);
        }
    }

    private void Measure()
    {
        var now = clock.GetUtcNow();
        var marked = marks.Entries.Select(mark => mark.Pair).ToHashSet();
        var measured = ImmutableDictionary.CreateBuilder<CurrencyPair, TimeSpan>();
        lock (gate)
        {
            foreach (var (pair, trail) in trails.Where(each => IsFollowed(each.Key)))
            {
                // A pair with no marks is followed as far as its model.
                var lastMarked = marked.Contains(pair) ? latestMarks.GetValueOrDefault(pair)?.Value : null;
                trail.NoteMarked(lastMarked?.ModelSequence ?? long.MaxValue);
                var wait = trail.BehindSince < now ? now - trail.BehindSince.Value : TimeSpan.Zero;
                var awaited = trail.AwaitsMarks ? "marks" : "a model";
                var message = $"{pair} has waited {wait.TotalSeconds:0} s for {awaited}.";
                alarms.Set(AlarmKind.MarksBehind, $"{pair}", wait.TotalSeconds > stallSeconds ? message : null);
                measured[pair] = backlog.Wait > wait ? backlog.Wait.Value : wait;
                behind.WithLabels($"{pair}").Set(measured[pair].TotalSeconds);
            }
        }
        foreach (var gone in Behind.Keys.Except(measured.Keys))
        {
            behind.RemoveLabelled($"{gone}");
            alarms.Set(AlarmKind.MarksBehind, $"{gone}", null);
        }
        Behind = measured.ToImmutable();
    }

    /// <summary>A market that has never had the quotes for a model is not waiting for the service.</summary>
    private bool IsFollowed(CurrencyPair pair)
    {
        var hasModel = models.Find($"{pair}") is { IsTombstone: false };
        var lacksQuotes = statuses.Find($"{pair}")?.Value is { State: PairState.Waiting };
        return markets.Find($"{pair}") is { IsTombstone: false } && (hasModel || !lacksQuotes);
    }
}
