using System.Text.Json.Serialization;
using LsvStream.Domain.Settings;
using LsvStream.Messaging;
using LsvStream.Messaging.Rejects;
using LsvStream.Publisher.Api;
using LsvStream.Publisher.Api.Access;
using LsvStream.Publisher.Marking;
using LsvStream.Publisher.Page;
using LsvStream.Publisher.Subscribers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace LsvStream.Publisher;

/// <summary>What a publisher offers beside Kafka: the HTTP API, the live page and the MassTransit bus.</summary>
internal static class SubscriberServices
{
    /// <summary>Throws <see cref="Domain.Primitives.FailureException"/> for a bad key or RabbitMQ address.</summary>
    public static IServiceCollection AddSubscribers(this IServiceCollection services, LsvSettings settings)
    {
        if (ApiKey.Load(settings.Http, Environment.GetEnvironmentVariable(ApiKey.Variable)).Value is { } key)
            services.AddSingleton(key);
        var rabbitMq = RabbitMqAddress.Load(settings.RabbitMq, Environment.GetEnvironmentVariable(RabbitMqAddress.Variable));
        if (rabbitMq.Value is { } address)
            services.AddSingleton(address);
        return services
            .AddTable(Topics.Markets).AddTable(Topics.Models).AddTable(Topics.Status)
            .AddTable(Topics.Trades).AddTable(Topics.Marks).AddTable(Topics.Fixings)
            .AddRunning<RecentRejects>()
            .AddSingleton<ServedTables>()
            .AddSingleton(settings.Http)
            .AddSingleton<AccessPolicy>()
            .AddSingleton<RequestGuard>()
            .AddSingleton<PairDirectory>()
            .AddSingleton<PageState>()
            .AddSingleton<RequestPricer>()
            .AddSingleton<PriceRoute>()
            .AddSingleton<PendingEvents>()
            .AddSingleton<IPublicationObserver>(provider => provider.GetRequiredService<PendingEvents>())
            .AddRunning<SubscriberBus>()
            .AddOpenApi(ApiDescription.Configure)
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
                json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
            });
    }

    /// <summary>Maps every route behind the guard. The host's own routes, probes and metrics, stay outside it.</summary>
    public static void MapSubscribers(this WebApplication app)
    {
        var guarded = app.MapGroup("");
        app.Services.GetRequiredService<RequestGuard>().Protect(guarded);
        app.Lifetime.ApplicationStarted.Register(app.Services.GetRequiredService<AccessPolicy>().WarnIfClosed);
        guarded.MapOpenApi();
        PageRoutes.Map(guarded.MapGroup("").ExcludeFromDescription());
        ApiRoutes.Map(guarded.MapGroup("api"), app.Services);
    }
}
