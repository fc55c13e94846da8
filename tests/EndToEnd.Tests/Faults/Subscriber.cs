using System.Collections.Concurrent;
using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Faults;

/// <summary>Follows a topic both ways that a reader can: by the highest sequence, and by the last record as compaction does.</summary>
internal sealed class Subscriber
{
    private readonly ConcurrentDictionary<string, (WireMessage Highest, WireMessage Last)> keys = [];

    /// <param name="wire">The client.</param>
    /// <param name="topic">The topic.</param>
    /// <param name="isStepBack">Whether a value, though its sequence is higher, is older than the one that it replaces.</param>
    public Subscriber(WireClient wire, string topic, Func<WireMessage, WireMessage, bool> isStepBack) =>
        wire.Follow(topic, message => Take(message, isStepBack));

    public ConcurrentQueue<string> StepsBack { get; } = [];

    public int Count { get; private set; }

    /// <summary>How many records arrived after a newer one.</summary>
    public int Dropped { get; private set; }

    public bool Any(Func<WireMessage, bool> test) => keys.Values.Any(held => held.Last.Bytes is not null && test(held.Last));

    /// <summary>Whether the key's value passes both ways. A key that was never written or has been removed is null.</summary>
    public bool Holds(string key, Func<WireMessage?, bool> test) => keys.TryGetValue(key, out var held)
        ? held.Highest.Sequence == held.Last.Sequence && test(held.Last.Bytes is null ? null : held.Last)
        : test(null);

    private void Take(WireMessage message, Func<WireMessage, WireMessage, bool> isStepBack)
    {
        var highest = keys.TryGetValue(message.Key!, out var held) ? held.Highest : message;
        if (message.Sequence > highest.Sequence)
        {
            if (message.Bytes is not null && highest.Bytes is not null && isStepBack(highest, message))
                StepsBack.Enqueue($"{message.Key}: {highest.Sequence} then {message.Sequence}");
            highest = message;
        }
        Dropped += message.Sequence < highest.Sequence ? 1 : 0;
        Count++;
        keys[message.Key!] = (highest, message);
    }
}
