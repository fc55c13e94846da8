using LsvStream.Publisher.Api;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LsvStream.Publisher.Subscribers;

/// <summary>
/// Runs the MassTransit bus. It lives in a container of its own, away from the host's start-up, health checks and
/// shutdown, so that none of them ever waits for RabbitMQ.
/// </summary>
internal sealed partial class SubscriberBus(
    PendingEvents events,
    RequestPricer pricer,
    TimeProvider clock,
    ILoggerFactory logs,
    RabbitMqAddress? rabbitMq = null) : BackgroundService
{
    /// <summary>
    /// After a round of sends the bus rests this many times as long, which leaves the cores to calibration.
    /// </summary>
    private const int RestRatio = 20;

    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan StopGrace = TimeSpan.FromSeconds(1.5);

    private readonly ILogger log = logs.CreateLogger<SubscriberBus>();
    private readonly TaskCompletionSource<IBus> started = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The bus, once it is connected. An in-process subscriber connects its own endpoint to it.</summary>
    public Task<IBus> Started => started.Task;

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        using var grace = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        grace.CancelAfter(StopGrace);
        await base.StopAsync(grace.Token);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using var services = BuildServices();
        var bus = services.GetRequiredService<IBusControl>();

        // A start or send that is under way may finish; cancelling it would be logged as a fault.
        using var abandon = new CancellationTokenSource();
        using var stopping = stoppingToken.Register(() => abandon.CancelAfter(StopGrace));
        Task SendAsync() => events.SendAsync(message => bus.Publish(message, abandon.Token), stoppingToken);
        try
        {
            await RetryAsync(() => bus.StartAsync(abandon.Token), stoppingToken);
            started.SetResult(bus);
            while (true)
            {
                await events.WaitAsync(stoppingToken);
                var start = clock.GetTimestamp();
                await RetryAsync(SendAsync, stoppingToken);
                var rest = RestRatio * clock.GetElapsedTime(start);
                await Task.Delay(rest < LongestRest ? rest : LongestRest, clock, stoppingToken);
            }
        }
        catch (Exception) when (stoppingToken.IsCancellationRequested)
        {
            if (Started.IsCompleted)
                await bus.StopAsync(CancellationToken.None);
        }
    }

    private async Task RetryAsync(Func<Task> action, CancellationToken cancel)
    {
        while (true)
        {
            try
            {
                await action();
                return;
            }
            catch (Exception error) when (!cancel.IsCancellationRequested)
            {
                LogUnavailable(error.Message);
                await Task.Delay(RetryDelay, clock, cancel);
            }
        }
    }

    private ServiceProvider BuildServices() => new ServiceCollection()
        .AddSingleton(logs)
        .AddLogging()
        .AddMassTransit(registration =>
        {
            registration.DisableUsageTelemetry();
            if (rabbitMq is null)
            {
                registration.UsingInMemory((_, bus) => AnswerPriceRequests(bus));
                return;
            }
            registration.UsingRabbitMq((_, bus) =>
            {
                rabbitMq.Configure(bus);
                AnswerPriceRequests(bus);
            });
        })
        .BuildServiceProvider();

    private void AnswerPriceRequests(IBusFactoryConfigurator bus) =>
        bus.ReceiveEndpoint(PriceRequestConsumer.Queue, ConfigurePriceRequests);

    private void ConfigurePriceRequests(IReceiveEndpointConfigurator endpoint)
    {
        // One at a time, so that the rest wait in the queue, where another publisher can take them.
        endpoint.PrefetchCount = 1;
        endpoint.ConcurrentMessageLimit = 1;
        endpoint.DiscardFaultedMessages();
        endpoint.DiscardSkippedMessages();
        endpoint.Instance(new PriceRequestConsumer(pricer));
    }

    [LoggerMessage(
        LogLevel.Warning, "The bus is not taking events; the latest of each pair and trade will wait. {Cause}")]
    private partial void LogUnavailable(string cause);
}
