using System.Collections.Concurrent;

namespace LsvStream.Messaging.Client;

/// <summary>What is known of one topic.</summary>
/// <param name="Partitions">Zero until it has been seen. A topic that has gone keeps its last count.</param>
/// <param name="Id">Kafka's id, which is new when the topic is made again; null if the cluster does not tell.</param>
/// <param name="Life">How many times this process has seen it lose its records. Offsets compare within a life.</param>
/// <param name="Exists">Whether the cluster had it when it last answered.</param>
internal sealed record TopicShape(int Partitions, string? Id, int Life, bool Exists)
{
    public static TopicShape Unseen { get; } = new(Partitions: 0, Id: null, Life: 0, Exists: false);
}

/// <summary>The shape of each topic, as the cluster last gave it. Any thread may ask or tell.</summary>
internal sealed class TopicLayout
{
    private readonly Lock gate = new();
    private readonly ConcurrentDictionary<string, TopicShape> shapes = [];
    private int version;

    /// <summary>A topic that had been seen has another number of partitions, or has been made again.</summary>
    public event Action? Reshaped;

    /// <summary>A topic has lost its records.</summary>
    public event Action<Topic>? Replaced;

    /// <summary>Rises with every change, so that a loop can look for one cheaply.</summary>
    public int Version => Volatile.Read(ref version);

    public TopicShape Of(Topic topic) => shapes.GetValueOrDefault(topic.Suffix, TopicShape.Unseen);

    public void NotePartitions(Topic topic, int count) => Update(topic, shape => shape with
    {
        Partitions = count,
        Exists = shape.Exists || shape.Partitions == 0,
    });

    /// <summary>
    /// Where there are no ids to compare, a topic that is back after being gone counts as made again.
    /// </summary>
    public void NotePresent(Topic topic, string? id) => Update(topic, shape =>
    {
        var isAnother = id is not null && shape.Id is not null ? id != shape.Id : !shape.Exists;
        return shape with { Id = id ?? shape.Id, Life = shape.Life + (isAnother ? 1 : 0), Exists = true };
    });

    public void NoteGone(Topic topic) => Update(topic, shape => shape with { Exists = false });

    /// <summary>A reader has seen offsets go back in that life: the topic was made again, or its log was cut.</summary>
    public void NoteRewound(Topic topic, int life) =>
        Update(topic, shape => shape.Life == life ? shape with { Life = life + 1 } : shape);

    private void Update(Topic topic, Func<TopicShape, TopicShape> change)
    {
        lock (gate)
        {
            var before = Of(topic);
            var after = change(before);
            if (after == before)
                return;
            shapes[topic.Suffix] = after;
            if (after.Life != before.Life || (before.Partitions > 0 && after.Partitions != before.Partitions))
                Reshaped?.Invoke();
            Interlocked.Increment(ref version);
            if (after.Life != before.Life)
                Replaced?.Invoke(topic);
        }
    }
}
