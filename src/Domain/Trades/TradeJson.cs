using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>Reads and writes trades.</summary>
public static class TradeJson
{
    private static readonly (string Name, Type Type)[] Products =
    [
        .. TradeJsonContext.Default.Trade.PolymorphismOptions!.DerivedTypes
            .Select(product => ((string)product.TypeDiscriminator!, product.DerivedType)),
    ];

    /// <summary>The trade as UTF-8 JSON on one line.</summary>
    public static byte[] Serialize(Trade trade) => JsonSerializer.SerializeToUtf8Bytes(trade, TradeJsonContext.Default.Trade);

    /// <summary>Reads and validates one trade of at most 128 kB, ignoring fields that it does not know.</summary>
    public static Result<Trade> Parse(ReadOnlySpan<byte> json)
    {
        var read = JsonObjectReader.Read<Trade>(json, "trade", ProductOf);
        return read.IsSuccess && TradeRules.Check(read.Value) is { } failure ? failure : read;
    }

    /// <summary>The trade's <c>product</c> field.</summary>
    internal static string ProductName(Trade trade) => Array.Find(Products, product => product.Type == trade.GetType()).Name;

    private static Result<JsonTypeInfo> ProductOf(JsonElement trade)
    {
        var name = trade.TryGetProperty("product", out var field) ? field.ToString() : null;
        if (Array.Find(Products, product => product.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Type is { } type)
            return TradeJsonContext.Default.GetTypeInfo(type)!;
        var cause = name is null ? "'product' is missing" : $"{UserText.Quote(name)} is not a product";
        return Failure.BadInput($"{cause}: use {string.Join(", ", Products.Select(product => product.Name))}.");
    }
}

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
