using System.Net.Sockets;
using LsvStream.Domain.Primitives;
using Microsoft.AspNetCore.Connections;

namespace LsvStream.Host.Hosting;

/// <summary>Runs a host under the command line's cancellation, and stops it in time whatever the broker does.</summary>
internal static class HostRunner
{
    // Together within the ten seconds that the command line allows after SIGTERM.
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan StopMargin = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan DisposeTimeout = TimeSpan.FromSeconds(2);

    public static IServiceCollection AddCommandLifetime(this IServiceCollection services) => services
        .AddSingleton<IHostLifetime, CommandLifetime>()
        .Configure<HostOptions>(options =>
        {
            options.ShutdownTimeout = StopTimeout;
            options.ServicesStopConcurrently = true;
        });

    /// <summary>Runs the host until cancelled, or for the duration. Rethrows whatever stops it sooner.</summary>
    public static async Task RunAsync(IHost host, Action onStarted, TimeSpan? duration, CancellationToken cancellation)
    {
        try
        {
            await StartAsync(host);
            onStarted();
            var faulted = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, faulted);
            await Task.Delay(duration ?? Timeout.InfiniteTimeSpan, either.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            foreach (var service in host.Services.GetServices<IHostedService>().OfType<BackgroundService>())
            {
                if (service.ExecuteTask is { IsFaulted: true } failed)
                    await failed;
            }
        }
        finally
        {
            await StopAsync(host);
        }
    }

    private static async Task StartAsync(IHost host)
    {
        try
        {
            await host.StartAsync(CancellationToken.None);
        }
        catch (Exception error) when (error is SocketException || error.InnerException is AddressInUseException)
        {
            throw new FailureException(Failure.BadInput(
                $"Cannot serve HTTP. {error.Message.TrimEnd('.')}. Choose another with --urls."));
        }
    }

    /// <summary>Giving up on a client that hangs loses nothing: offsets are only stored after their effects.</summary>
    private static async Task StopAsync(IHost host)
    {
        await host.StopAsync(CancellationToken.None).WaitAsync(StopTimeout + StopMargin)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Run(host.Dispose).WaitAsync(DisposeTimeout)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>The command line already handles Ctrl+C and SIGTERM.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
