using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Markets;

/// <summary>Reads and writes snapshots, pair statuses and rejects.</summary>
internal static class MarketJson
{
    private static MarketJsonContext Context => MarketJsonContext.Default;

    public static byte[] Serialize(MarketSnapshot market) => JsonSerializer.SerializeToUtf8Bytes(market, Context.MarketSnapshot);

    public static byte[] Serialize(CurrencySnapshot rates) => JsonSerializer.SerializeToUtf8Bytes(rates, Context.CurrencySnapshot);

    public static byte[] Serialize(PairStatus status) => JsonSerializer.SerializeToUtf8Bytes(status, Context.PairStatus);

    public static byte[] Serialize(Reject reject) => JsonSerializer.SerializeToUtf8Bytes(reject, Context.Reject);

    public static Result<MarketSnapshot> ParseSnapshot(ReadOnlySpan<byte> json) =>
        Parse(json, Context.MarketSnapshot, "market snapshot");

    public static Result<CurrencySnapshot> ParseCurrency(ReadOnlySpan<byte> json) =>
        Parse(json, Context.CurrencySnapshot, "currency snapshot");

    public static Result<PairStatus> ParseStatus(ReadOnlySpan<byte> json) => Parse(json, Context.PairStatus, "pair status");

    public static Result<Reject> ParseReject(ReadOnlySpan<byte> json) => Parse(json, Context.Reject, "reject");

    private static Result<T> Parse<T>(ReadOnlySpan<byte> json, JsonTypeInfo<T> type, string what)
    {
        try
        {
            return JsonSerializer.Deserialize(json, type) ?? throw new JsonException("It is null.");
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            return Failure.BadInput($"Not a {what}: {error.Message}");
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectRequiredConstructorParameters = true,
    AllowOutOfOrderMetadataProperties = true,
    Converters = [typeof(UtcTimeConverter)])]
[JsonSerializable(typeof(MarketSnapshot))]
[JsonSerializable(typeof(CurrencySnapshot))]
[JsonSerializable(typeof(PairStatus))]
[JsonSerializable(typeof(Reject))]
internal sealed partial class MarketJsonContext : JsonSerializerContext;
