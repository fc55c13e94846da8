using System.Collections.Concurrent;
using LsvStream.Domain.Primitives;

namespace LsvStream.Publisher.Marking;

/// <summary>
/// The latest complete pass of each pair that this instance owns. Work that follows the marks signals a queue of its
/// own from <see cref="Completed"/> and reads <see cref="Latest"/> there, so that it never delays them.
/// </summary>
internal sealed class PassBoard
{
    private readonly ConcurrentDictionary<CurrencyPair, CompletedPass> passes = [];

    /// <summary>Raised on the marking thread. Handlers must not block.</summary>
    public event Action<CurrencyPair>? Completed;

    public CompletedPass? Latest(CurrencyPair pair) =>
        passes.GetValueOrDefault(pair) is { Lease.IsHeld: true } pass ? pass : null;

    public void Post(CompletedPass pass)
    {
        passes[pass.Pair] = pass;
        Completed?.Invoke(pass.Pair);
    }

    public void Forget(CurrencyPair pair) => passes.TryRemove(pair, out _);
}
