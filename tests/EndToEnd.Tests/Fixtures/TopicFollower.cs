using System.Diagnostics;
using Confluent.Kafka;
using LsvStream.Messaging.Client;

namespace LsvStream.EndToEnd.Tests.Fixtures;

/// <summary>Reads a topic from its beginning, and goes on when it grows or is made again.</summary>
internal sealed class TopicFollower(
    string bootstrap, string topic, TopicDescriber describer, Action<WireMessage> onMessage)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(300);

    private readonly Dictionary<int, long> positions = [];

    public void Run(CancellationToken stop)
    {
        Shape? shape = null;
        while (!stop.IsCancellationRequested)
        {
            if (LookAsync().Result is not { } found)
            {
                stop.WaitHandle.WaitOne(Poll);
                continue;
            }
            if (found.Id != shape?.Id)
                positions.Clear();
            shape = found;
            ReadUntilReshaped(shape, stop);
        }
    }

    private void ReadUntilReshaped(Shape shape, CancellationToken stop)
    {
        var settings = new ConsumerConfig
        {
            BootstrapServers = bootstrap,
            GroupId = "wire",
            EnableAutoCommit = false,
            AutoOffsetReset = AutoOffsetReset.Earliest,
            ReconnectBackoffMaxMs = 500,
            FetchErrorBackoffMs = 100,
        };
        using var consumer = new ConsumerBuilder<string?, byte[]?>(settings).SetLogHandler((_, _) => { }).Build();
        consumer.Assign(Enumerable.Range(0, shape.Partitions).Select(partition =>
            new TopicPartitionOffset(topic, partition, positions.GetValueOrDefault(partition, Offset.Beginning))));
        var look = LookAsync();
        var sinceLook = Stopwatch.StartNew();
        while (!stop.IsCancellationRequested)
        {
            Take(consumer);
            if (!look.IsCompleted)
                continue;
            if (look.Result is { } found && found != shape)
                return;
            if (sinceLook.Elapsed < LookInterval)
                continue;
            look = LookAsync();
            sinceLook.Restart();
        }
        look.Wait(CancellationToken.None);
    }

    private void Take(IConsumer<string?, byte[]?> consumer)
    {
        try
        {
            if (consumer.Consume(Poll) is not { } result)
                return;
            positions[result.Partition] = result.Offset + 1;
            onMessage(new(result));
        }
        catch (ConsumeException)
        {
            // The test has deleted the topic, or has made the broker refuse.
        }
    }

    /// <summary>Null if the topic is missing or the broker is down.</summary>
    private async Task<Shape?> LookAsync()
    {
        try
        {
            var answer = await describer.DescribeAsync(TopicCollection.OfTopicNames([topic]), TimeSpan.FromSeconds(2));
            var found = answer.TopicDescriptions[0];
            return new($"{found.TopicId}", found.Partitions.Count);
        }
        catch (KafkaException)
        {
            return null;
        }
    }

    private sealed record Shape(string Id, int Partitions);
}
