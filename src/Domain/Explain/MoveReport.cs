using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Explain;

/// <summary>Why some trades' values differ between two models of a pair, by trade and in total.</summary>
internal sealed record MoveReport(CurrencyPair Pair, ModelStamp From, ModelStamp To, Move Total)
{
    [JsonPropertyOrder(-1)]
    public int SchemaVersion { get; } = 1;

    /// <summary>Of the total.</summary>
    public Currency Currency => Pair.Domestic;

    /// <summary>How many trades are in the total.</summary>
    public int Explained => Trades.Length - Failed;

    /// <summary>How many are left out of it, because they have an error.</summary>
    public int Failed => Trades.Count(trade => trade.Error is not null);

    public ImmutableArray<TradeMove> Trades { get; init; } = [];

    /// <summary>Only the service knows of any.</summary>
    public BookChanges? BookChanges { get; init; }

    public ImmutableArray<string> Warnings { get; init; } = [];

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, MoveJsonContext.Default.MoveReport);
}

/// <summary>Names one end of a move.</summary>
internal sealed record ModelStamp(
    string ModelId, long ModelSequence, DateOnly ValuationDate, DateTimeOffset AsOf, double Spot)
{
    public static ModelStamp Of(ModelDocument model) =>
        new(model.ModelId, model.Sequence, model.ValuationDate, model.AsOf, model.Spot);
}

/// <summary>One trade's move, in its mark's currency, or why it has none.</summary>
internal sealed record TradeMove(string TradeId, string Product, Currency Currency)
{
    public TradeState? StateBefore { get; init; }

    public TradeState? StateAfter { get; init; }

    public Move? Move { get; init; }

    public Failure? Error { get; init; }
}

/// <summary>What dealing did to a book's domestic value between two models. It is no part of the move.</summary>
/// <param name="Added">The later value of the trades that are new.</param>
/// <param name="Amended">What new terms and corrected fixings change in the earlier value.</param>
/// <param name="Removed">Minus the earlier value of the trades that have gone.</param>
internal sealed record BookChanges(double Added, double Amended, double Removed);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(UtcTimeConverter)])]
[JsonSerializable(typeof(MoveReport))]
internal sealed partial class MoveJsonContext : JsonSerializerContext;
