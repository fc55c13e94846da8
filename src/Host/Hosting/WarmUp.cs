using LsvStream.Messaging.Running;

namespace LsvStream.Host.Hosting;

/// <summary>
/// Rehearses on an invented market, so that the code is compiled before the first real tick meets it.
/// </summary>
/// <remarks>It runs while the topics are being restored. The instance takes no pairs until both are done.</remarks>
internal sealed partial class WarmUp : BackgroundService
{
    /// <summary>
    /// The runtime optimises a method after its thirtieth call, but counts none while it still meets new ones, and
    /// then takes seconds over the queue.
    /// </summary>
    private const int Ticks = 200;

    /// <summary>A slow or busy machine stops short, so as not to hold up a takeover.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(6);

    private readonly TaskCompletionSource done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IReadOnlyCollection<Role> roles;
    private readonly TimeProvider clock;
    private readonly ILogger logger;

    public WarmUp(ServiceHost host, Readiness readiness, TimeProvider clock, ILogger<WarmUp> logger)
    {
        roles = host.Roles;
        this.clock = clock;
        this.logger = logger;
        readiness.RequireFirst("the warm-up", done.Task);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var start = clock.GetTimestamp();
        var rehearsal = Threads.Run("warm up", () => Rehearse(stoppingToken));
        // A rehearsal that fails leaves a service that is slow at first, which is better than none.
        await rehearsal.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var seconds = clock.GetElapsedTime(start).TotalSeconds;
        if (rehearsal.Exception is { } fault)
            LogFailed(logger, fault.GetBaseException());
        else if (!stoppingToken.IsCancellationRequested)
            LogDone(logger, seconds);
        done.SetResult();
    }

    private void Rehearse(CancellationToken stopping)
    {
        var start = clock.GetTimestamp();
        var rehearsal = new Rehearsal(roles, clock);
        for (var tick = 0; tick < Ticks && clock.GetElapsedTime(start) < Longest; tick++)
            rehearsal.Tick(stopping);
    }

    [LoggerMessage(LogLevel.Information, "Warmed up in {Seconds:0.0} s")]
    private static partial void LogDone(ILogger logger, double seconds);

    [LoggerMessage(LogLevel.Warning, "The warm-up failed, so the first ticks will be slow")]
    private static partial void LogFailed(ILogger logger, Exception error);
}
