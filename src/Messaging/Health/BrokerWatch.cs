using System.Collections.Concurrent;
using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Administration;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Prometheus;

namespace LsvStream.Messaging.Health;

/// <summary>Connects to the cluster, and keeps asking which topics it has, with what ids and partitions.</summary>
internal sealed partial class BrokerWatch : BackgroundService
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan ReminderInterval = TimeSpan.FromSeconds(30);

    // About the time that Kafka takes to replace a broker, during which a sound client hears nothing either.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    private readonly KafkaCluster cluster;
    private readonly TopicAdmin admin;
    private readonly AlarmBoard alarms;
    private readonly AccessWatch access;
    private readonly TimeProvider clock;
    private readonly ILogger logger;
    private readonly Gauge isUp;
    private readonly SemaphoreSlim hurry = new(0);
    private readonly ConcurrentQueue<TaskCompletionSource> awaitingSurvey = [];
    private long? silentSince;

    public BrokerWatch(
        KafkaCluster cluster, AlarmBoard alarms, AccessWatch access, Readiness readiness, IMetricFactory metrics,
        TimeProvider clock, ILogger<BrokerWatch> logger)
    {
        this.cluster = cluster;
        this.alarms = alarms;
        this.access = access;
        this.clock = clock;
        this.logger = logger;
        admin = new(cluster);
        isUp = metrics.CreateGauge("lsv_broker_up", "1 while Kafka has every topic, and their leaders answer.");
        readiness.Require("the broker", () => cluster.IsReachable);
    }

    /// <summary>Completes when the layout is from an answer to a question that was asked after this call.</summary>
    public Task SurveyedAsync(CancellationToken cancellation)
    {
        var surveyed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        awaitingSurvey.Enqueue(surveyed);
        hurry.Release();
        return surveyed.Task.WaitAsync(cancellation);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var reminders = new Throttle(ReminderInterval, clock);
        while (true)
        {
            var problem = await ProbeAsync().WaitAsync(stoppingToken);
            if (problem is null && !cluster.IsReachable)
                LogConnected(cluster.Bootstrap);
            if (problem is not null && (reminders.Admit() || cluster.IsReachable))
                LogProblem(problem);
            cluster.SetReachable(problem is null);
            isUp.Set(cluster.IsReachable && access.DoLeadersAnswer ? 1 : 0);
            await hurry.WaitAsync(Interval, stoppingToken);
        }
    }

    private async Task<string?> ProbeAsync()
    {
        try
        {
            if (!cluster.Connected.IsCompleted)
                await admin.ReachAsync();
            await SurveyAsync();
            alarms.Set(AlarmKind.BrokerDown, "", null);
            NoteSilence(!access.DoLeadersAnswer);
        }
        catch (Exception error) when (error is KafkaException or FailureException)
        {
            var problem = error is FailureException
                ? error.Message
                : $"Kafka at {cluster.Bootstrap} does not answer: {cluster.LastError ?? error.Message}";
            alarms.Set(AlarmKind.BrokerDown, "", problem);
            NoteSilence(isSilent: true);
            return problem;
        }
        var refusal = await CreateMissingAsync();
        var missing = Topics.All.Where(topic => !topic.IsOptional && !cluster.Has(topic)).ToList();
        return missing.Count == 0
            ? null
            : refusal ?? $"Kafka has no topic {string.Join(", ", missing.Select(cluster.NameOf))}: run `lsv topics`";
    }

    /// <summary>A client can stay deaf to brokers that are back, so one that hears nothing is replaced.</summary>
    private void NoteSilence(bool isSilent)
    {
        silentSince = isSilent ? silentSince ?? clock.GetTimestamp() : null;
        if (silentSince is not { } since || clock.GetElapsedTime(since) < LongestSilence)
            return;
        cluster.Renew(cluster.Connection);
        silentSince = null;
    }

    private async Task SurveyAsync()
    {
        var answerable = awaitingSurvey.Count;
        var found = await admin.SurveyAsync();
        foreach (var topic in Topics.All)
        {
            if (found.TryGetValue(topic, out var facts))
                cluster.Layout.NotePresent(topic, facts.Id);
            else
                cluster.Layout.NoteGone(topic);
            var name = cluster.NameOf(topic);
            var message = $"{name} does not exist, or this user may not describe it.";
            alarms.Set(AlarmKind.TopicMissing, name, IsMissed(topic) ? message : null);
        }
        for (; answerable > 0 && awaitingSurvey.TryDequeue(out var waiting); answerable--)
            waiting.SetResult();
    }

    /// <summary>An optional topic that was never there is only a feature that is off.</summary>
    private bool IsMissed(Topic topic) =>
        !cluster.Has(topic) && (!topic.IsOptional || cluster.PartitionCount(topic) > 0);

    /// <summary>Gives the cluster's refusal, if there was one.</summary>
    private async Task<string?> CreateMissingAsync()
    {
        var isDue = Topics.All.Any(topic => cluster.Connected.IsCompleted ? IsMissed(topic) : !cluster.Has(topic));
        if (!isDue || !cluster.Settings.CreateTopics)
            return null;
        try
        {
            // A pair topic is made again as large as it was.
            var partitions = Math.Max(cluster.PartitionCount(Topics.Markets), cluster.PartitionCount(Topics.Models));
            var maker = cluster.Connected.IsCompleted ? new TopicAdmin(cluster, new(partitions)) : admin;
            var refusal = await maker.EnsureAsync();
            await SurveyAsync();
            return refusal;
        }
        catch (Exception error) when (error is KafkaException or FailureException)
        {
            return error.Message;
        }
    }

    [LoggerMessage(LogLevel.Information, "Connected to Kafka at {Bootstrap}")]
    private partial void LogConnected(string bootstrap);

    [LoggerMessage(LogLevel.Warning, "{Problem}. Still trying")]
    private partial void LogProblem(string problem);
}
