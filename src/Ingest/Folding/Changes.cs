using System.Runtime.InteropServices;
using LsvStream.Messaging;

namespace LsvStream.Ingest.Folding;

/// <summary>The pairs or currencies that changed, each with its oldest change's time and its newest's trace.</summary>
internal sealed class Changes<TKey>
    where TKey : notnull
{
    private readonly Dictionary<TKey, Cause> causes = [];

    public IReadOnlyCollection<TKey> Keys => causes.Keys;

    /// <summary>Marks a key as changed by no quote in particular.</summary>
    public void Touch(TKey key) => causes.TryAdd(key, default);

    /// <summary>
    /// A record that was not read from a topic, as a back-fill's, says nothing of how long a quote waited.
    /// </summary>
    public void Add(TKey key, TopicRecord record) => Add(key, new Cause(
        Oldest: record.Partition >= 0 ? record.Timestamp : null,
        Traced: record.Headers.Has(RecordHeaders.TraceParent) ? record : null));

    /// <summary>Marks <paramref name="key"/> as changed if <paramref name="source"/> has.</summary>
    public void Merge<TSource>(TKey key, Changes<TSource> others, TSource source)
        where TSource : notnull
    {
        if (others.causes.TryGetValue(source, out var cause))
            Add(key, new Cause(cause.Oldest, cause.Traced));
    }

    /// <summary>Continues the newest quote's trace, or starts one, so that a mark leads to its snapshot.</summary>
    public MessageContext ContextOf(TKey key)
    {
        var (oldest, traced) = causes[key];
        var context = traced is null ? MessageContext.None : MessageContext.Of(traced);
        return context.TraceParent is null
            ? MessageContext.NewTrace(oldest)
            : new(context.TraceParent, context.TraceState, oldest);
    }

    public void Remove(TKey key) => causes.Remove(key);

    public void Clear() => causes.Clear();

    private void Add(TKey key, Cause added)
    {
        ref var cause = ref CollectionsMarshal.GetValueRefOrAddDefault(causes, key, out _);
        var oldest = cause.Oldest < added.Oldest ? cause.Oldest : added.Oldest ?? cause.Oldest;
        cause = new(oldest, added.Traced ?? cause.Traced);
    }

    private readonly record struct Cause(DateTimeOffset? Oldest, TopicRecord? Traced);
}
