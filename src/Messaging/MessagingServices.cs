using LsvStream.Domain.Settings;
using LsvStream.Messaging.Client;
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
    /// <summary>The cluster, writers, groups and readiness, with the settings, the clock and a metric registry of the host's own.</summary>
    public static IServiceCollection AddMessaging(this IServiceCollection services, string bootstrap, LsvSettings settings)
    {
        services.TryAddSingleton(settings);
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton(Metrics.NewCustomRegistry());
        services.TryAddSingleton<IMetricFactory>(provider => Metrics.WithCustomRegistry(provider.GetRequiredService<CollectorRegistry>()));
        services.TryAddSingleton(provider =>
            new KafkaCluster(bootstrap, settings.Kafka, provider.GetRequiredService<ILogger<KafkaCluster>>()));
        services.TryAddSingleton<Readiness>();
        services.TryAddSingleton<TopicWriter>();
        services.TryAddSingleton<RejectWriter>();
        services.TryAddSingleton<Groups>();
        return services.AddLogging().AddRunning<BrokerWatch>();
    }

    /// <summary>A <see cref="TopicTable{T}"/> of the topic.</summary>
    public static IServiceCollection AddTable<T>(this IServiceCollection services, Topic<T> topic)
        where T : class
    {
        services.TryAddSingleton(topic);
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
