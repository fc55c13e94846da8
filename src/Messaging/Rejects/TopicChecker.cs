using LsvStream.Messaging.Client;
using LsvStream.Messaging.Ownership;
using Microsoft.Extensions.Hosting;

namespace LsvStream.Messaging.Rejects;

/// <summary>
/// Rejects each message that a table skips as invalid. Every instance's table reads the whole topic at each start,
/// so this has a group and offsets of its own, and a message is rejected once.
/// </summary>
internal sealed class TopicChecker<T>(Topic<T> topic, Groups groups, RejectWriter rejects) : BackgroundService
    where T : class
{
    private const int MaxBatch = 500;

    private readonly SoleReader reader = groups.ElectReader($"check.{topic.Suffix}", [topic]);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        reader.RunAsync($"check {topic.Suffix}", Check, stoppingToken);

    private void Check(ReadingTurn turn)
    {
        while (true)
        {
            turn.Lease.ThrowIfLost();
            var count = 0;
            List<Task> writes = [];
            for (var wait = TopicReader.PollInterval; count < MaxBatch; wait = TimeSpan.Zero)
            {
                if (turn.Reader.Read(wait) is not { } record)
                    break;
                count++;
                if ((record.Value is not null || record.Key is null) && topic.Read(record).Failure is { } failure)
                    writes.Add(rejects.WriteAsync(record, failure.Message, turn.Lease.Lost));
            }
            Task.WhenAll(writes).GetAwaiter().GetResult();
            if (count > 0)
                turn.Store();
        }
    }
}
