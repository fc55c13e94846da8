using System.Collections.Concurrent;
using LsvStream.Messaging.Client;

namespace LsvStream.Messaging.Health;

/// <summary>Which topics this process reads and writes, and the writes that are failing.</summary>
internal sealed class TopicTraffic
{
    private readonly ConcurrentDictionary<TopicReader, bool> readers = [];
    private readonly ConcurrentDictionary<Topic, bool> written = [];
    private readonly ConcurrentDictionary<OutgoingRecord, FailedWrite> failing =
        new(ReferenceEqualityComparer.Instance);

    public ICollection<TopicReader> Readers => readers.Keys;

    public ICollection<Topic> Written => written.Keys;

    public void Add(TopicReader reader) => readers[reader] = true;

    public void Remove(TopicReader reader) => readers.TryRemove(reader, out _);

    /// <summary>Says that the process writes the topic whenever it has something for it.</summary>
    public void ExpectWrites(Topic topic) => written[topic] = true;

    public void NoteFailed(Topic topic, OutgoingRecord record, string cause)
    {
        ExpectWrites(topic);
        failing[record] = new(topic, cause);
    }

    /// <summary>The record has been written, or given up.</summary>
    public void NoteSettled(OutgoingRecord record) => failing.TryRemove(record, out _);

    /// <summary>Why a write to the topic is being tried again; null if none is.</summary>
    public string? WriteTroubleOf(Topic topic) =>
        failing.Select(write => write.Value).FirstOrDefault(write => write.Topic == topic)?.Cause;

    private sealed record FailedWrite(Topic Topic, string Cause);
}
