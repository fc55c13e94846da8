using System.Net.Mime;
using LsvStream.Messaging.Health;
using LsvStream.Messaging.Running;
using Prometheus;

namespace LsvStream.Host.Hosting;

/// <summary>The probes and metrics that every role serves.</summary>
internal static class OperationRoutes
{
    public static void MapOperations(this WebApplication app)
    {
        var registry = app.Services.GetRequiredService<CollectorRegistry>();
        var readiness = app.Services.GetRequiredService<Readiness>();
        var health = app.Services.GetRequiredService<ServiceHealth>();
        app.Services.GetRequiredService<ClientStatistics>().Start();
        DotNetStats.Register(registry);
        app.MapMetrics("/metrics", registry).ExcludeFromDescription();
        // A loop that dies stops the process, so any answer shows that it lives. A restart would not mend a broker.
        app.MapGet("/health/live", context => context.Response.WriteAsync("live\n")).ExcludeFromDescription();
        app.MapGet("/health/ready", context => TellAsync(context.Response, readiness.Pending)).ExcludeFromDescription();
        app.MapGet("/health", context => TellAsync(context.Response, health.Report())).ExcludeFromDescription();
    }

    private static Task TellAsync(HttpResponse response, IReadOnlyList<string> pending)
    {
        response.StatusCode = StatusOf(pending.Count == 0);
        return response.WriteAsync(pending.Count == 0 ? "ready\n" : $"waiting for {string.Join(", ", pending)}\n");
    }

    private static Task TellAsync(HttpResponse response, HealthReport report)
    {
        response.StatusCode = StatusOf(report.IsHealthy);
        response.ContentType = MediaTypeNames.Application.Json;
        return response.Body.WriteAsync(HealthJson.Serialize(report)).AsTask();
    }

    private static int StatusOf(bool isWell) =>
        isWell ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
}
