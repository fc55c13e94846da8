using System.Text.Json;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>
/// Parses JSON strings that a feed repeats endlessly, such as tenors, without allocating. Its size is fixed, and
/// since entries are immutable, threads may race on it.
/// </summary>
internal sealed class WordCache<T>(Func<string?, Result<T>> parse)
{
    private const int Slots = 1024;
    private const int MaxWordBytes = 16;

    private readonly Entry?[] entries = new Entry?[Slots];

    public Result<T> Read(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.String)
            return Failure.BadInput("it must be a string.");
        var word = reader.ValueSpan;
        if (word.Length > MaxWordBytes)
            return parse(reader.GetString());
        var hash = new HashCode();
        hash.AddBytes(word);
        ref var slot = ref entries[hash.ToHashCode() & (Slots - 1)];
        var entry = slot;
        if (entry is null || !word.SequenceEqual(entry.Word))
        {
            entry = new(word.ToArray(), parse(reader.GetString()));
            slot = entry;
        }
        return entry.Value;
    }

    private sealed record Entry(byte[] Word, Result<T> Value);
}
