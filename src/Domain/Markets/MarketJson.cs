using System.Collections.Immutable;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Markets;

/// <summary>Reads and writes snapshots, pair statuses and rejects.</summary>
internal static class MarketJson
{
    // People read rejects, and the default encoder would write each quotation mark of a payload as \u0022.
    private static readonly MarketJsonContext Readable =
        new(new JsonSerializerOptions(Context.Options) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

    private static MarketJsonContext Context => MarketJsonContext.Default;

    public static byte[] Serialize(MarketSnapshot market) =>
        JsonSerializer.SerializeToUtf8Bytes(WithTouchesApart(market), Context.MarketSnapshot);

    public static byte[] Serialize(CurrencySnapshot rates) =>
        JsonSerializer.SerializeToUtf8Bytes(rates, Context.CurrencySnapshot);

    public static byte[] Serialize(PairStatus status) =>
        JsonSerializer.SerializeToUtf8Bytes(status, Context.PairStatus);

    public static byte[] Serialize(Reject reject) => JsonSerializer.SerializeToUtf8Bytes(reject, Readable.Reject);

    public static Result<MarketSnapshot> ParseSnapshot(ReadOnlySpan<byte> json)
    {
        var read = Parse(json, Context.MarketSnapshot, "market snapshot", IsWhole);

        // Touches are last in a market's order, so each returns to its place.
        return read is { IsSuccess: true, Value: { TouchQuotes: { } touches } market }
            ? market with { Quotes = market.Quotes.AddRange(touches), TouchQuotes = null }
            : read;
    }

    public static Result<CurrencySnapshot> ParseCurrency(ReadOnlySpan<byte> json) =>
        Parse(json, Context.CurrencySnapshot, "currency snapshot",
            rates => IsWhole(rates.Quotes) && IsWhole(rates.Held));

    public static Result<PairStatus> ParseStatus(ReadOnlySpan<byte> json) =>
        Parse(json, Context.PairStatus, "pair status");

    public static Result<Reject> ParseReject(ReadOnlySpan<byte> json) => Parse(json, Context.Reject, "reject");

    private static MarketSnapshot WithTouchesApart(MarketSnapshot market)
    {
        var touches = market.Quotes.RemoveAll(quote => quote is not FxTouchQuote);
        return touches.IsEmpty
            ? market
            : market with { Quotes = market.Quotes.RemoveAll(quote => quote is FxTouchQuote), TouchQuotes = touches };
    }

    private static bool IsWhole(MarketSnapshot market) =>
        IsWhole(market.Quotes) && IsWhole(market.Held) && IsWhole(market.Controls) && IsWhole(market.SpotExtremes)
        && market.SpotExtremes.All(day => !day.Highs.IsDefault && !day.Lows.IsDefault && IsWhole(day.Cuts))
        && IsWhole(market.TouchQuotes ?? [])
        && (market.Memory is not { } memory || IsWhole(memory));

    private static bool IsWhole(FeedMemory memory) =>
        IsWhole(memory.Replaced) && memory.Eclipses.All(eclipse => eclipse is { Points.IsDefault: false });

    private static bool IsWhole<T>(ImmutableArray<T> items) => !items.IsDefault && items.All(item => item is not null);

    private static Result<T> Parse<T>(
        ReadOnlySpan<byte> json, JsonTypeInfo<T> type, string what, Func<T, bool>? isWhole = null)
    {
        try
        {
            return JsonSerializer.Deserialize(json, type) is { } value && isWhole?.Invoke(value) != false
                ? value
                : Failure.BadInput($"Not a {what}: it has a null where a value belongs.");
        }
        catch (Exception error) when (error is JsonException or NotSupportedException or InvalidOperationException)
        {
            return Failure.BadInput($"Not a {what}: {error.Message}");
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectRequiredConstructorParameters = true,
    RespectNullableAnnotations = true,
    AllowOutOfOrderMetadataProperties = true,
    Converters = [typeof(UtcTimeConverter)])]
[JsonSerializable(typeof(MarketSnapshot))]
[JsonSerializable(typeof(CurrencySnapshot))]
[JsonSerializable(typeof(PairStatus))]
[JsonSerializable(typeof(Reject))]
internal sealed partial class MarketJsonContext : JsonSerializerContext;
