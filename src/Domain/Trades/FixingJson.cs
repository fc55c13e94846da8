using System.Text.Json;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>Reads and writes fixings.</summary>
internal static class FixingJson
{
    public static byte[] Serialize(Fixing fixing) =>
        JsonSerializer.SerializeToUtf8Bytes(fixing, TradeJsonContext.Default.Fixing);

    public static Result<Fixing> Parse(ReadOnlySpan<byte> json)
    {
        var read = JsonObjectReader.Read<Fixing>(json, "fixing", _ => TradeJsonContext.Default.Fixing);
        return read.IsSuccess && TradeRules.Level("rate", read.Value.Rate) is { } problem
            ? Failure.BadInput($"Fixing {read.Value.Key}: {problem}")
            : read;
    }
}
