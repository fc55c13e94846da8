using System.Text.Json.Serialization;
using LsvStream.Domain.Settings;
using LsvStream.Messaging;
using LsvStream.Messaging.Rejects;
using LsvStream.Publisher.Api;
using LsvStream.Publisher.Api.Access;
using LsvStream.Publisher.Api.Events;
using LsvStream.Publisher.Explain;
using LsvStream.Publisher.Marking;
using LsvStream.Publisher.Page;
using LsvStream.Publisher.Risk;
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
        var key = ApiKey.Load(settings.Http, Variable(ApiKey.Variable)).Value;
        if (key is not null)
            services.AddSingleton(key);
        if (RabbitMqAddress.Load(settings.RabbitMq, Variable(RabbitMqAddress.Variable)).Value is { } address)
            services.AddSingleton(address);
        return services
            .AddSingleton(ControlKey.Load(settings.Http, Variable(ControlKey.Variable), key).Value)
            .AddRunning<RecentRejects>()
            .AddSingleton<ServedTables>()
            .AddSingleton(settings.Http)
            .AddSingleton<AccessPolicy>()
            .AddSingleton<RequestGuard>()
            .AddSingleton<PairDirectory>()
            .AddSingleton<PageState>()
            .AddSingleton<RequestPricer>()
            .AddSingleton<PriceRoute>()
            .AddSingleton<ControlRoutes>()
            .AddSingleton<SettledMarks>()
            .AddSingleton<RiskBoard>()
            .AddSingleton<MoveSinceClose>()
            .AddSingleton<Explanations>()
            .AddSingleton<RiskRoutes>()
            .AddSingleton<EventFeed>()
            .AddSingleton<EventRoute>()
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

    /// <summary>Maps every route behind the guard. The host's probes and metrics stay outside it.</summary>
    public static void MapSubscribers(this WebApplication app)
    {
        // They must hear their topics from the restore on, not from the first request.
        app.Services.GetRequiredService<SettledMarks>();
        app.Services.GetRequiredService<RiskBoard>();
        var guarded = app.MapGroup("");
        app.Services.GetRequiredService<RequestGuard>().Protect(guarded);
        app.Lifetime.ApplicationStarted.Register(app.Services.GetRequiredService<AccessPolicy>().WarnIfClosed);
        guarded.MapOpenApi();
        PageRoutes.Map(guarded.MapGroup("").ExcludeFromDescription());
        ApiRoutes.Map(guarded.MapGroup("api"), app.Services);
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name);
}
