using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>Reads and writes trades.</summary>
public static class TradeJson
{
    /// <summary>The trade as UTF-8 JSON on one line.</summary>
    public static byte[] Serialize(Trade trade) =>
        JsonSerializer.SerializeToUtf8Bytes(trade, TradeJsonContext.Default.Trade);

    /// <summary>
    /// Reads and validates one trade of at most 128 kB. A field that is not the product's refuses the trade if it reads
    /// like a term, and otherwise becomes a label.
    /// </summary>
    public static Result<Trade> Parse(ReadOnlySpan<byte> json) => TradeReader.Read(json);

    /// <summary>Which trade a message is about, however bad its terms; null without an id and a pair.</summary>
    internal static TradeHeading? Identify(ReadOnlySpan<byte> json) => TradeReader.Identify(json);
}

/// <summary>What names a trade, apart from its terms.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Pair">Its pair.</param>
/// <param name="Product">Its product; empty when it names none that is known.</param>
/// <param name="Labels">Its labels.</param>
internal sealed record TradeHeading(
    string Id, CurrencyPair Pair, string Product, ImmutableSortedDictionary<string, string>? Labels);

// Names match in any case, because a 'knockout' ignored as unknown would price a different trade without a word.
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    PropertyNameCaseInsensitive = true,
    AllowDuplicateProperties = false,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectRequiredConstructorParameters = true,
    AllowOutOfOrderMetadataProperties = true,
    Converters = [typeof(UtcTimeConverter)])]
[JsonSerializable(typeof(Trade))]
[JsonSerializable(typeof(Fixing))]
internal sealed partial class TradeJsonContext : JsonSerializerContext;
