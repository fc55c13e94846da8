using System.Collections.Immutable;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Hosting;
using Prometheus;

namespace LsvStream.Messaging.Health;

/// <summary>Whether this instance can use a topic. Each is null if it does not use the topic in that way.</summary>
internal sealed record TopicAccess(string Name, bool? CanRead, bool? CanWrite);

/// <summary>Keeps asking whether each topic in use can be read and written.</summary>
/// <remarks>
/// Metadata says little: a cluster that has lost its quorum goes on naming dead leaders. So every leader is asked for
/// its end offsets, and the answers are set beside what the readers and writers meet.
/// </remarks>
internal sealed class AccessWatch : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private readonly KafkaCluster cluster;
    private readonly AlarmBoard alarms;
    private readonly TimeProvider clock;
    private readonly Gauge readable;
    private readonly Gauge writable;
    private HashSet<Trouble> lastRound = [];
    private volatile bool canUseAll = true;

    public AccessWatch(
        KafkaCluster cluster, AlarmBoard alarms, Readiness readiness, IMetricFactory metrics, TimeProvider clock)
    {
        this.cluster = cluster;
        this.alarms = alarms;
        this.clock = clock;
        readable = metrics.CreateGauge("lsv_topic_readable", "1 while this instance can read the topic.", ["topic"]);
        writable = metrics.CreateGauge("lsv_topic_writable", "1 while this instance can write the topic.", ["topic"]);
        readiness.Require("access to its topics (see /health)", () => canUseAll);
    }

    /// <summary>The topics that this instance uses.</summary>
    public ImmutableArray<TopicAccess> Access { get; private set; } = [];

    /// <summary>False while the leader of some partition in use keeps failing to answer.</summary>
    public bool DoLeadersAnswer { get; private set; } = true;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await cluster.Connected.WaitAsync(stoppingToken);
        var wereLeadersSilent = false;
        while (true)
        {
            var readers = cluster.Traffic.Readers;
            var written = cluster.Traffic.Written;
            List<Topic> topics = [.. readers.SelectMany(reader => reader.Topics).Union(written).Where(IsInUse)];
            var ends = await TopicEnds.AskAsync(cluster, topics).WaitAsync(stoppingToken);
            foreach (var reader in readers)
            {
                var names = reader.Topics.Select(cluster.NameOf).ToHashSet();
                reader.Trouble.Compare(ends.Offsets.Where(end => names.Contains(end.Topic)), ends.Lives);
            }
            DoLeadersAnswer = ends.Unanswered.Count == 0 || !wereLeadersSilent;
            wereLeadersSilent = ends.Unanswered.Count > 0;
            Judge(readers, written, ends);
            await Task.Delay(Interval, clock, stoppingToken);
        }
    }

    private static void Publish(Gauge gauge, string topic, bool? isPossible)
    {
        if (isPossible is { } can)
            gauge.WithLabels(topic).Set(can ? 1 : 0);
        else
            gauge.RemoveLabelled(topic);
    }

    private bool IsInUse(Topic topic) => !topic.IsOptional || cluster.Has(topic);

    private void Judge(ICollection<TopicReader> readers, ICollection<Topic> written, TopicEnds ends)
    {
        HashSet<Trouble> thisRound = [];
        List<TopicAccess> access = [];
        var canUseNeeded = true;
        foreach (var topic in Topics.All)
        {
            var name = cluster.NameOf(topic);
            var silence = ends.Unanswered.GetValueOrDefault(name);
            var ofTopic = readers.Where(reader => IsInUse(topic) && reader.Topics.Contains(topic)).ToList();
            var readCause = ofTopic
                .Select(reader => silence ?? reader.Trouble.CauseFor(name))
                .FirstOrDefault(cause => cause is not null);
            var isWritten = IsInUse(topic) && written.Contains(topic);
            var writeCause = isWritten ? silence ?? cluster.Traffic.WriteTroubleOf(topic) : null;
            var canRead = Passes(new(AlarmKind.TopicUnreadable, name), "read", readCause, thisRound);
            var canWrite = Passes(new(AlarmKind.TopicUnwritable, name), "written", writeCause, thisRound);
            canUseNeeded &= topic.IsOptional || (canRead && canWrite);
            var found = new TopicAccess(name, ofTopic.Count > 0 ? canRead : null, isWritten ? canWrite : null);
            Publish(readable, name, found.CanRead);
            Publish(writable, name, found.CanWrite);
            if (ofTopic.Count > 0 || isWritten)
                access.Add(found);
        }
        lastRound = thisRound;
        Access = [.. access];
        canUseAll = canUseNeeded;
    }

    /// <summary>Trouble counts from its second round, so that a leader's election raises nothing.</summary>
    private bool Passes(Trouble trouble, string verb, string? cause, HashSet<Trouble> thisRound)
    {
        if (cause is not null)
            thisRound.Add(trouble);
        var counts = cause is not null && lastRound.Contains(trouble);
        alarms.Set(trouble.Kind, trouble.Topic, counts ? $"{trouble.Topic} cannot be {verb}: {cause}" : null);
        return !counts;
    }

    private readonly record struct Trouble(AlarmKind Kind, string Topic);
}
