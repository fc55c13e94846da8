using LsvStream.Domain.Primitives;
using LsvStream.Files;
using LsvStream.Ingest.Feeding;
using LsvStream.Messaging;
using LsvStream.Messaging.Administration;
using LsvStream.Messaging.Client;
using Prometheus;

namespace LsvStream.Host.Hosting;

/// <summary>Sends what was read from files, in order, and gives up if the broker stops acknowledging.</summary>
internal sealed class FileFeed(KafkaCluster cluster, TimeProvider clock)
{
    private const int MaxInFlight = 5000;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly Feeder feeder = new(new(cluster, Metrics.WithCustomRegistry(Metrics.NewCustomRegistry())));
    private readonly List<Task> inFlight = [];

    /// <param name="data">Its fixings and trades go first, so that a replayed series marks them from its start.</param>
    /// <param name="interval">A pause whenever the quotes' time moves on.</param>
    /// <param name="cancellation">Stops the feed.</param>
    public async Task SendAsync(InputData data, TimeSpan? interval, CancellationToken cancellation)
    {
        if (await new TopicAdmin(cluster).EnsureAsync(TopicsOf(data)) is { } problem)
            throw new FailureException(Failure.BadInput($"{problem}."));
        foreach (var fixing in data.Fixings)
            await TrackAsync(feeder.SendAsync(Topics.Fixings, fixing, cancellation));
        foreach (var trade in data.Trades)
            await TrackAsync(feeder.SendAsync(Topics.Trades, trade, cancellation));
        DateTimeOffset? reached = null;
        foreach (var message in data.Messages)
        {
            if (interval is { } pause && message[0].Time > reached)
                await Task.WhenAll(FlushAsync(), Task.Delay(pause, clock, cancellation));
            reached = reached > message[0].Time ? reached : message[0].Time;
            await TrackAsync(feeder.SendAsync(message, cancellation));
        }
        await FlushAsync();
    }

    /// <summary>Only these need exist, and only on these need the user have rights.</summary>
    private static List<Topic> TopicsOf(InputData data) =>
    [
        .. data.Messages.Select(Feeder.TopicOf).Distinct(),
        .. data.Trades.Take(1).Select(_ => Topics.Trades),
        .. data.Fixings.Take(1).Select(_ => Topics.Fixings),
    ];

    private Task TrackAsync(Task write)
    {
        inFlight.Add(write);
        return inFlight.Count < MaxInFlight ? Task.CompletedTask : FlushAsync();
    }

    private async Task FlushAsync()
    {
        try
        {
            await Task.WhenAll(inFlight).WaitAsync(Patience, clock);
            inFlight.Clear();
        }
        catch (TimeoutException)
        {
            throw new FailureException(Failure.BadInput(
                $"Kafka at {cluster.Bootstrap} stopped acknowledging messages, so only some were sent. "
                + $"It is safe to send them all again. {cluster.LastError}"));
        }
    }
}
