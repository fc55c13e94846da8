using LsvStream.Domain.Settings;
using LsvStream.Messaging;

namespace LsvStream.Host.Hosting;

/// <summary>A host with Kafka and no HTTP, for the commands that run one background service.</summary>
internal static class ClientHost
{
    public static IHost Running<TService>(string bootstrap, LsvSettings settings)
        where TService : class, IHostedService
    {
        var builder = NewBuilder();
        builder.Services.AddMessaging(bootstrap, settings).AddRunning<TService>();
        return builder.Build();
    }

    /// <summary>A host that only waits to be stopped.</summary>
    public static IHost Idle() => NewBuilder().Build();

    private static HostApplicationBuilder NewBuilder()
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Logging.AddStandardError(LogFormat.Text, LogLevel.Warning);
        builder.Services.AddCommandLifetime();
        return builder;
    }
}
