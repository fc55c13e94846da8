using System.Collections.Concurrent;

namespace LsvStream.Messaging.Running;

/// <summary>What the process is still waiting for before it is ready.</summary>
internal sealed class Readiness
{
    private readonly ConcurrentQueue<Condition> conditions = [];
    private readonly ConcurrentQueue<Task> preparations = [];

    /// <summary>Completes when all that must come before taking on work is done.</summary>
    public Task Prepared => Task.WhenAll(preparations);

    public IReadOnlyList<string> Pending =>
        [.. from condition in conditions where !condition.IsMet() select condition.What];

    /// <param name="what">Completes the words "waiting for".</param>
    /// <param name="isMet">Called from any thread.</param>
    public void Require(string what, Func<bool> isMet) => conditions.Enqueue(new(what, isMet));

    /// <summary>Also keeps the process out of its groups until then. Call it in a constructor.</summary>
    public void RequireFirst(string what, Task done)
    {
        preparations.Enqueue(done);
        Require(what, () => done.IsCompleted);
    }

    private sealed record Condition(string What, Func<bool> IsMet);
}
