using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Risk;

/// <summary>
/// One message of a pair's live risk: a page of trades, or the summary, which is written after its pages. The parts of
/// one calculation share <see cref="RunId"/>.
/// </summary>
internal sealed record RiskPart
{
    public int SchemaVersion { get; init => field = value == 0 ? 1 : value; } = 1;

    public required CurrencyPair Pair { get; init; }

    public long Sequence { get; init; }

    public required string RunId { get; init; }

    public DateTimeOffset ComputedAt { get; init; }

    /// <summary>Empty while the pair has no model.</summary>
    public string ModelId { get; init => field = value ?? ""; } = "";

    public long ModelSequence { get; init; }

    public ModelStatus? ModelStatus { get; init; }

    public DateTimeOffset? AsOf { get; init; }

    public double? Spot { get; init; }

    /// <summary>In the summary, unless it has an <see cref="Error"/>.</summary>
    public TotalRisk? Total { get; init; }

    /// <summary>In the summary: why there is no risk.</summary>
    public Failure? Error { get; init; }

    /// <summary>In the summary.</summary>
    public ImmutableArray<string>? Warnings { get; init; }

    /// <summary>In the summary: how many pages of trades there are.</summary>
    public int? Pages { get; init; }

    /// <summary>Numbers a page of trades, from 0.</summary>
    public int? Page { get; init; }

    public ImmutableArray<TradeRisk>? Trades { get; init; }

    [JsonIgnore]
    public string Key => Page is { } page ? PageKey(Pair, page) : Pair.ToString();

    public static string PageKey(CurrencyPair pair, int page) => $"{pair}/trades/{page}";

    public static byte[] Serialize(RiskPart part) =>
        JsonSerializer.SerializeToUtf8Bytes(part, RiskPartJsonContext.Default.RiskPart);

    public static Result<RiskPart> Parse(ReadOnlySpan<byte> json) =>
        BookJson.Parse(json, RiskPartJsonContext.Default.RiskPart, "part of risk");
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectRequiredConstructorParameters = true,
    Converters = [typeof(UtcTimeConverter)])]
[JsonSerializable(typeof(RiskPart))]
internal sealed partial class RiskPartJsonContext : JsonSerializerContext;
