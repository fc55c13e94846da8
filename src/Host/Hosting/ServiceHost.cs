using System.Collections.Immutable;
using LsvStream.Calibrator;
using LsvStream.Domain.Settings;
using LsvStream.Ingest;
using LsvStream.Messaging;
using LsvStream.Messaging.Running;
using LsvStream.Publisher;
using LsvStream.Publisher.Marking;
using Prometheus;

namespace LsvStream.Host.Hosting;

/// <summary>One process of the service: some roles, and HTTP for metrics, probes and the publisher's API.</summary>
/// <param name="Bootstrap">The Kafka brokers.</param>
/// <param name="Settings">The settings.</param>
internal sealed record ServiceHost(string Bootstrap, LsvSettings Settings)
{
    public ImmutableArray<Role> Roles { get; init; } = [.. Enum.GetValues<Role>()];

    /// <summary>Separated by semicolons. Null means loopback.</summary>
    public string? Urls { get; init; }

    public LogFormat LogFormat { get; init; }

    public LogLevel LogLevel { get; init; } = LogLevel.Information;

    public WebApplication Build(Action<IServiceCollection>? addServices = null)
    {
        // The empty builder reads no appsettings file or ASPNETCORE_ variable, so nothing but --urls can open the service up.
        var builder = WebApplication.CreateEmptyBuilder(new() { ApplicationName = "lsv", ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseUrls(ListenAddress.Choose(Urls));
        builder.Logging.AddStandardError(LogFormat, LogLevel);
        builder.Services.AddRouting().AddCommandLifetime().AddMessaging(Bootstrap, Settings);
        if (Roles.Contains(Role.Ingest))
            builder.Services.AddIngest();
        if (Roles.Contains(Role.Calibrator))
            builder.Services.AddCalibrator();
        if (Roles.Contains(Role.Publisher))
            builder.Services.AddPublisher().AddSubscribers(Settings);
        addServices?.Invoke(builder.Services);

        var app = builder.Build();
        MapOperations(app);
        if (Roles.Contains(Role.Publisher))
            app.MapSubscribers();
        return app;
    }

    private static void MapOperations(WebApplication app)
    {
        var registry = app.Services.GetRequiredService<CollectorRegistry>();
        var readiness = app.Services.GetRequiredService<Readiness>();
        DotNetStats.Register(registry);
        app.MapMetrics("/metrics", registry).ExcludeFromDescription();
        // A loop that dies stops the process, so answering at all shows that it lives. A restart would not bring a broker back.
        app.MapGet("/health/live", context => context.Response.WriteAsync("live\n")).ExcludeFromDescription();
        app.MapGet("/health/ready", context =>
        {
            var pending = readiness.Pending;
            context.Response.StatusCode = pending.Count == 0 ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            return context.Response.WriteAsync(pending.Count == 0 ? "ready\n" : $"waiting for {string.Join(", ", pending)}\n");
        }).ExcludeFromDescription();
    }
}
