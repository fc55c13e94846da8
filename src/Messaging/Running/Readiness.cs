using System.Collections.Concurrent;

namespace LsvStream.Messaging.Running;

/// <summary>What the process is still waiting for before it is ready.</summary>
internal sealed class Readiness
{
    private readonly ConcurrentQueue<(string What, Func<bool> IsMet)> conditions = [];

    public IReadOnlyList<string> Pending => [.. from condition in conditions where !condition.IsMet() select condition.What];

    /// <param name="what">Completes the words "waiting for".</param>
    /// <param name="isMet">Called from any thread.</param>
    public void Require(string what, Func<bool> isMet) => conditions.Enqueue((what, isMet));
}
