using LsvStream.Domain.Settings;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Health;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.Rejects;
using LsvStream.Messaging.Running;
using LsvStream.Messaging.State;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Prometheus;

namespace LsvStream.Messaging;

/// <summary>Registers the parts that the roles are built from. Asking twice for a part gives one.</summary>
internal static class MessagingServices
{
    /// <summary>The cluster, writers, groups and health, with the settings, the clock and a metric registry.</summary>
    public static IServiceCollection AddMessaging(
        this IServiceCollection services, string bootstrap, LsvSettings settings)
    {
        services.TryAddSingleton(settings);
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton(Metrics.NewCustomRegistry());
        services.TryAddSingleton<IMetricFactory>(provider =>
            Metrics.WithCustomRegistry(provider.GetRequiredService<CollectorRegistry>()));
        services.TryAddSingleton(provider =>
            new KafkaCluster(bootstrap, settings.Kafka, provider.GetRequiredService<ILogger<KafkaCluster>>()));
        services.TryAddSingleton<Readiness>();
        services.TryAddSingleton<TopicWriter>();
        services.TryAddSingleton<RejectWriter>();
        services.TryAddSingleton<Groups>();
        services.TryAddSingleton<AlarmBoard>();
        services.TryAddSingleton<ServiceHealth>();
        services.TryAddSingleton<ClientStatistics>();
        return services.AddLogging().AddRunning<BrokerWatch>().AddRunning<AccessWatch>().AddRunning<TopicAudit>();
    }

    /// <summary>Measures how far marks trail quotes, from the tables of every step between them.</summary>
    public static IServiceCollection AddMarkTrail(this IServiceCollection services) => services
        .AddTable(Topics.Markets).AddTable(Topics.Models).AddTable(Topics.Status).AddTable(Topics.Marks)
        .AddRunning<QuoteBacklog>().AddRunning<MarkTrail>();

    /// <summary>A <see cref="TopicTable{T}"/> of the topic.</summary>
    public static IServiceCollection AddTable<T>(this IServiceCollection services, Topic<T> topic)
        where T : class
    {
        services.TryAddSingleton(topic);
        if (topic is not (SequencedTopic<T> or Topic<Removal>))
            services.AddTable(Topics.Removals).TryAddSingleton<RemovalLedger<T>>();
        return services.AddRunning<TopicTable<T>>();
    }

    /// <summary>Sends the topic's invalid messages to the rejects topic.</summary>
    public static IServiceCollection AddRejectsOf<T>(this IServiceCollection services, Topic<T> topic)
        where T : class
    {
        services.TryAddSingleton(topic);
        return services.AddRunning<TopicChecker<T>>();
    }

    /// <summary>A singleton that the host also starts and stops.</summary>
    public static IServiceCollection AddRunning<TService>(this IServiceCollection services)
        where TService : class, IHostedService
    {
        services.TryAddSingleton<TService>();
        return services.AddHostedService(provider => provider.GetRequiredService<TService>());
    }
}
