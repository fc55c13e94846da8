using System.Collections.Immutable;
using LsvStream.Calibrator;
using LsvStream.Domain.Settings;
using LsvStream.Ingest;
using LsvStream.Messaging;
using LsvStream.Publisher;
using LsvStream.Publisher.Marking;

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

    /// <summary>Whether to rehearse before taking pairs.</summary>
    public bool WarmsUp { get; init; }

    public WebApplication Build(Action<IServiceCollection>? addServices = null)
    {
        // The empty builder reads no appsettings file or ASPNETCORE_ variable, so only --urls can open the service up.
        var builder = WebApplication.CreateEmptyBuilder(
            new() { ApplicationName = "lsv", ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseUrls(ListenAddress.Choose(Urls));
        builder.Logging.AddStandardError(LogFormat, LogLevel);
        builder.AddSpanExport();
        builder.Services.AddRouting().AddCommandLifetime().AddMessaging(Bootstrap, Settings);
        if (Roles.Contains(Role.Ingest))
            builder.Services.AddIngest();
        if (Roles.Contains(Role.Calibrator))
            builder.Services.AddCalibrator();
        if (Roles.Contains(Role.Publisher))
            builder.Services.AddPublisher().AddMarkTrail().AddSubscribers(Settings);
        if (WarmsUp && Roles.Any(role => role != Role.Ingest))
            builder.Services.AddSingleton(this).AddRunning<WarmUp>();
        addServices?.Invoke(builder.Services);

        var app = builder.Build();
        app.MapOperations();
        if (Roles.Contains(Role.Publisher))
            app.MapSubscribers();
        return app;
    }
}
