using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Administration;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Prometheus;

namespace LsvStream.Messaging.Client;

/// <summary>Connects to the cluster, warns of topics that are wrong, and then keeps asking whether it is still there.</summary>
internal sealed partial class BrokerWatch : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly KafkaCluster cluster;
    private readonly TopicAdmin admin;
    private readonly TimeProvider clock;
    private readonly ILogger logger;
    private readonly Gauge isUp;

    public BrokerWatch(KafkaCluster cluster, Readiness readiness, IMetricFactory metrics, TimeProvider clock, ILogger<BrokerWatch> logger)
    {
        (this.cluster, admin, this.clock, this.logger) = (cluster, new(cluster), clock, logger);
        isUp = metrics.CreateGauge("lsv_broker_up", "1 while Kafka answers and has every topic.");
        readiness.Require("the broker", () => cluster.IsReachable);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var hasChecked = false;
        var reminders = new Throttle(TimeSpan.FromSeconds(30), clock);
        while (true)
        {
            var problem = await ProbeAsync().WaitAsync(stoppingToken);
            if (problem is null && !cluster.IsReachable)
                LogConnected(cluster.Bootstrap);
            if (problem is not null && (reminders.Admit() || cluster.IsReachable))
                LogProblem(problem);
            cluster.IsReachable = problem is null;
            isUp.Set(cluster.IsReachable ? 1 : 0);
            if (cluster.IsReachable && !hasChecked)
            {
                hasChecked = true;
                await WarnOfWrongTopicsAsync().WaitAsync(stoppingToken);
            }
            await Task.Delay(Interval, clock, stoppingToken);
        }
    }

    private async Task<string?> ProbeAsync()
    {
        try
        {
            if (cluster.IsReachable && await admin.SurveyAsync() is var found
                && Topics.All.All(topic => topic.IsOptional || found.ContainsKey(topic)))
                return null;
            await admin.ReachAsync();
            return await admin.EnsureAsync();
        }
        catch (FailureException failure)
        {
            return failure.Message;
        }
        catch (KafkaException error)
        {
            return $"Kafka at {cluster.Bootstrap} does not answer: {cluster.LastError ?? error.Message}";
        }
    }

    private async Task WarnOfWrongTopicsAsync()
    {
        try
        {
            foreach (var report in await admin.CheckAsync())
            {
                foreach (var problem in report.Problems)
                    LogWrongTopic(report.Name, problem.Message);
            }
        }
        catch (KafkaException error)
        {
            LogUnchecked(error.Message);
        }
    }

    [LoggerMessage(LogLevel.Information, "Connected to Kafka at {Bootstrap}")]
    private partial void LogConnected(string bootstrap);

    [LoggerMessage(LogLevel.Warning, "{Problem}. Still trying")]
    private partial void LogProblem(string problem);

    [LoggerMessage(LogLevel.Warning, "Topic {Topic} is set up wrongly: {Problem}")]
    private partial void LogWrongTopic(string topic, string problem);

    [LoggerMessage(LogLevel.Warning, "Cannot check the topics' settings: {Cause}")]
    private partial void LogUnchecked(string cause);
}
