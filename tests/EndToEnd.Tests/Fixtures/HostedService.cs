using LsvStream.Host.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace LsvStream.EndToEnd.Tests.Fixtures;

/// <summary>The service in this process, which is far cheaper than one of its own.</summary>
internal sealed class HostedService : ServiceProbe, IDisposable
{
    private readonly RecordingLog log = new();
    private readonly CancellationTokenSource stop = new();
    private readonly TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public HostedService(ServiceHost host, Action<IServiceCollection>? addServices = null)
    {
        App = host.Build(services =>
        {
            services.AddSingleton<ILoggerProvider>(log);
            services.AddLogging(logging => logging.AddFilter<RecordingLog>("LsvStream", LogLevel.Information));
            addServices?.Invoke(services);
        });
        Running = HostRunner.RunAsync(App, started.SetResult, null, stop.Token);
    }

    public WebApplication App { get; }

    /// <summary>Fails with whatever stopped the service.</summary>
    public Task Running { get; }

    public override string Log => string.Join('\n', log.Lines);

    public override async Task<Uri> UrlAsync()
    {
        await await Task.WhenAny(started.Task, Running);
        return new(App.Urls.First());
    }

    public override async Task StopAsync()
    {
        await stop.CancelAsync();
        await Running;
    }

    public void Dispose()
    {
        stop.Dispose();
        log.Dispose();
    }
}
