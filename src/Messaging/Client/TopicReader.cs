using System.Text;
using Confluent.Kafka;
using LsvStream.Messaging.Running;

namespace LsvStream.Messaging.Client;

/// <summary>
/// Reads every partition of some topics, outside any group. One thread reads; any may ask how far it is.
/// </summary>
/// <remarks>It takes a new client whenever a topic appears, grows or is made again, and after any error.</remarks>
internal sealed class TopicReader : IDisposable
{
    /// <summary>How long a loop waits for a record before it looks for a request to stop.</summary>
    public static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>How often a wait for a reader looks at how far it is.</summary>
    public static readonly TimeSpan CatchUpInterval = TimeSpan.FromMilliseconds(5);

    private readonly KafkaCluster cluster;
    private readonly ReadProgress progress = new();
    private IConsumer<Payload, Payload> consumer;
    private TopicShape[] shapes;
    private int layoutVersion;
    private ConsumeResult<Payload, Payload>? handedOut;

    /// <param name="cluster">A cluster that has connected.</param>
    /// <param name="topics">The topics.</param>
    /// <param name="start">Where to start; a partition that is not named starts at its beginning.</param>
    public TopicReader(
        KafkaCluster cluster, IReadOnlyList<Topic> topics, IEnumerable<TopicPartitionOffset>? start = null)
    {
        this.cluster = cluster;
        Topics = topics;
        Trouble = new(progress, TimeProvider.System);
        layoutVersion = cluster.Layout.Version;
        shapes = [.. topics.Select(cluster.Layout.Of)];
        foreach (var at in (start ?? []).Where(at => !at.Offset.IsSpecial))
        {
            progress.Enter(at.TopicPartition, shapes[IndexOf(at.Topic)].Life);
            progress.MoveTo(at.TopicPartition, at.Offset);
        }
        consumer = Open();
        cluster.Traffic.Add(this);
    }

    /// <summary>Raised on the reading thread when a topic has lost its records, before any of its new ones.</summary>
    public event Action? Replaced;

    /// <summary>Raised on the reading thread when a position has moved to its partition's end.</summary>
    public event Action? EndReached;

    public IReadOnlyList<Topic> Topics { get; }

    public ReadTrouble Trouble { get; }

    /// <summary>How many records it has given out.</summary>
    public long Count { get; private set; }

    /// <summary>
    /// The offset to read next in each partition where it is known. It passes a record on the next read.
    /// </summary>
    public IEnumerable<TopicPartitionOffset> Positions => progress.Positions;

    /// <summary>How many records are known to be waiting. Only the reading thread may ask.</summary>
    public long Lag => Positions.Sum(at => Math.Max(0, Watermarks(at.TopicPartition).High - at.Offset));

    /// <summary>Where the partition began and ended at the last fetch.</summary>
    public WatermarkOffsets Watermarks(TopicPartition partition) => consumer.GetWatermarkOffsets(partition);

    /// <summary>The next record; null when none came in time, or a partition's end was reached.</summary>
    public TopicRecord? Read(TimeSpan wait)
    {
        MarkRead();
        Trouble.NotePolled();
        if (layoutVersion != cluster.Layout.Version || Trouble.NeedsNewClient)
            FollowLayout();
        try
        {
            var result = consumer.Consume(wait);
            while (result is not null && Accept(result))
            {
                if (!result.IsPartitionEOF)
                    return HandOut(result);
                progress.ReachEnd(result.TopicPartition, result.Offset);
                EndReached?.Invoke();
                result = consumer.Consume(TimeSpan.Zero);
            }
        }
        catch (ConsumeException error)
        {
            Fail(error.ConsumerRecord?.Topic, error.Error);
        }
        return null;
    }

    /// <summary>Moves the position past the record last read.</summary>
    public void MarkRead()
    {
        if (handedOut is not null)
            progress.MoveTo(handedOut.TopicPartition, handedOut.Offset + 1);
        handedOut = null;
    }

    /// <summary>Where each partition ends now.</summary>
    public Task<TopicEnds> EndsAsync(CancellationToken cancellation) =>
        TopicEnds.FindAsync(cluster, Topics, cancellation);

    /// <summary>Whether every record before <paramref name="ends"/> has been read.</summary>
    public bool HasReached(TopicEnds ends) => progress.HasReached(ends);

    public void Dispose()
    {
        cluster.Traffic.Remove(this);
        consumer.Dispose();
    }

    /// <summary>
    /// False if offsets have gone back, which the client answers by starting again with only a log line.
    /// </summary>
    private bool Accept(ConsumeResult<Payload, Payload> result)
    {
        Trouble.NoteHeard(result.TopicPartition);
        if (progress.PositionIn(result.TopicPartition) is not { } expected || result.Offset >= expected)
            return true;
        var index = IndexOf(result.Topic);
        cluster.Layout.NoteRewound(Topics[index], shapes[index].Life);
        return false;
    }

    private TopicRecord HandOut(ConsumeResult<Payload, Payload> result)
    {
        handedOut = result;
        Count++;
        var message = result.Message;
        return new(
            result.Topic, result.Partition, result.Offset,
            Timestamp: UnixTime.FromMilliseconds(message.Timestamp.UnixTimestampMs),
            Key: message.Key.Bytes is { } key ? Encoding.UTF8.GetString(key) : null,
            message.Value.Bytes, message.Value.Size, message.Headers);
    }

    private void FollowLayout()
    {
        layoutVersion = cluster.Layout.Version;
        var before = shapes;
        shapes = [.. Topics.Select(cluster.Layout.Of)];
        if (shapes.SequenceEqual(before) && !Trouble.NeedsNewClient)
            return;
        if (shapes.Zip(before).Any(both => both.First.Life != both.Second.Life))
            Replaced?.Invoke();
        // Closing waits for brokers, which may be the trouble.
        _ = Threads.Run("kafka close", consumer.Dispose);
        consumer = Open();
    }

    private IConsumer<Payload, Payload> Open()
    {
        List<TopicPartitionOffset> assignment = [];
        foreach (var (topic, shape) in Topics.Zip(shapes).Where(both => both.Second.Exists))
        {
            for (var number = 0; number < shape.Partitions; number++)
            {
                var partition = new TopicPartition(cluster.NameOf(topic), number);
                assignment.Add(new(partition, progress.Enter(partition, shape.Life)));
            }
            progress.ForgetEarlierLives(cluster.NameOf(topic), shape.Life);
        }
        Trouble.NoteOpened(assignment.Select(at => at.TopicPartition));
        var opened = cluster.NewReader(new($"read.{Topics[0].Suffix}", OnFatal: error => Fail(null, error)));
        opened.IncrementalAssign(assignment);
        return opened;
    }

    private void Fail(string? topic, Error error)
    {
        foreach (var name in Topics.Select(cluster.NameOf).Where(name => string.IsNullOrEmpty(topic) || name == topic))
            Trouble.NoteFailed(name, error.Reason);
    }

    private int IndexOf(string name) => Topics.Index().First(each => cluster.NameOf(each.Item) == name).Index;
}
