using System.Collections.Concurrent;
using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Faults;

/// <summary>Follows a topic both ways that a reader can: by the highest sequence, and by the last record.</summary>
internal sealed class Subscriber
{
    private readonly ConcurrentDictionary<string, Held> keys = [];

    /// <param name="wire">The client.</param>
    /// <param name="topic">The topic.</param>
    /// <param name="isStepBack">Whether a value with a higher sequence is older than the one that it replaces.</param>
    public Subscriber(WireClient wire, string topic, Func<WireMessage, WireMessage, bool> isStepBack) =>
        wire.Follow(topic, message => Take(topic, message, isStepBack));

    public ConcurrentQueue<string> StepsBack { get; } = [];

    public int Count { get; private set; }

    /// <summary>Whether the key's value passes both ways. One that was never written, or is removed, is null.</summary>
    public bool Holds(string key, Func<WireMessage?, bool> test) => keys.TryGetValue(key, out var held)
        ? held.Highest.Sequence == held.Last.Sequence && test(held.Last.Bytes is null ? null : held.Last)
        : test(null);

    private void Take(string topic, WireMessage message, Func<WireMessage, WireMessage, bool> isStepBack)
    {
        var highest = keys.TryGetValue(message.Key!, out var held) ? held.Highest : message;
        if (message.Sequence > highest.Sequence)
        {
            if (message.Bytes is not null && highest.Bytes is not null && isStepBack(highest, message))
                StepsBack.Enqueue($"{topic} {message.Key}: {highest.Sequence} then {message.Sequence}");
            highest = message;
        }
        Count++;
        keys[message.Key!] = new(highest, message);
    }

    private sealed record Held(WireMessage Highest, WireMessage Last);
}
