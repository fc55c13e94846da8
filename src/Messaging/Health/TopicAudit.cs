using System.Collections.Concurrent;
using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Administration;
using LsvStream.Messaging.Client;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Prometheus;

namespace LsvStream.Messaging.Health;

/// <summary>Reports topics that are set up wrongly or have lost their records, and features that are off.</summary>
internal sealed partial class TopicAudit : BackgroundService
{
    // Retention takes hours at the least, so a changed policy is found in good time.
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(30);

    // Long enough for a scrape to see the loss and for someone to be called.
    private static readonly TimeSpan ReplacedAlarmLife = TimeSpan.FromMinutes(15);

    private readonly KafkaCluster cluster;
    private readonly AlarmBoard alarms;
    private readonly TimeProvider clock;
    private readonly ILogger logger;
    private readonly Gauge features;
    private readonly ConcurrentDictionary<string, long> replacedAt = [];
    private readonly HashSet<string> logged = [];

    public TopicAudit(
        KafkaCluster cluster, AlarmBoard alarms, IMetricFactory metrics, TimeProvider clock, ILogger<TopicAudit> logger)
    {
        this.cluster = cluster;
        this.alarms = alarms;
        this.clock = clock;
        this.logger = logger;
        features = metrics.CreateGauge("lsv_optional_topic", "1 if the optional topic exists.", ["topic"]);
        cluster.Layout.Replaced += topic => NoteReplaced(cluster.NameOf(topic));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await cluster.Connected.WaitAsync(stoppingToken);
        var admin = new TopicAdmin(cluster);
        while (true)
        {
            var version = cluster.Layout.Version;
            var startedAt = clock.GetTimestamp();
            ReportFeatures();
            EndOldAlarms();
            await CheckAsync(admin).WaitAsync(stoppingToken);
            do
                await Task.Delay(BrokerWatch.Interval, clock, stoppingToken);
            while (version == cluster.Layout.Version && clock.GetElapsedTime(startedAt) < CheckInterval);
        }
    }

    private void NoteReplaced(string name)
    {
        replacedAt[name] = clock.GetTimestamp();
        alarms.Set(
            AlarmKind.TopicReplaced, name,
            $"{name} has lost its records. The service writes its own again; anything else must be sent again.");
    }

    private void EndOldAlarms()
    {
        foreach (var old in replacedAt.Where(topic => clock.GetElapsedTime(topic.Value) > ReplacedAlarmLife))
        {
            if (replacedAt.TryRemove(old))
                alarms.Set(AlarmKind.TopicReplaced, old.Key, null);
        }
    }

    private void ReportFeatures()
    {
        foreach (var topic in Topics.All.Where(topic => topic.IsOptional))
        {
            var name = cluster.NameOf(topic);
            features.WithLabels(name).Set(cluster.Has(topic) ? 1 : 0);
            if (!cluster.Has(topic))
                WarnOnce($"Kafka has no topic {name}, so this is off: {topic.OptionalFeature}. `lsv topics` makes it");
        }
    }

    /// <summary>An unanswered check leaves the alarms as they were.</summary>
    private async Task CheckAsync(TopicAdmin admin)
    {
        try
        {
            foreach (var report in (await admin.CheckAsync()).Where(report => cluster.Has(report.Topic)))
            {
                var message = $"{report.Name} is not compacted, so Kafka will delete state: run `lsv topics --repair`.";
                if (report.Settings is not null)
                    alarms.Set(AlarmKind.NotCompacted, report.Name, report.IsUncompactedState ? message : null);
                foreach (var problem in report.Problems)
                    WarnOnce($"Topic {report.Name} is set up wrongly: {problem.Message}");
            }
        }
        catch (Exception error) when (error is KafkaException or FailureException)
        {
            WarnOnce($"Cannot check the topics' settings: {error.Message}");
        }
    }

    private void WarnOnce(string finding)
    {
        if (logged.Add(finding))
            LogFinding(logger, finding);
    }

    [LoggerMessage(LogLevel.Warning, "{Finding}")]
    private static partial void LogFinding(ILogger logger, string finding);
}
