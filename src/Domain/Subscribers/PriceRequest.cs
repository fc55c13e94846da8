using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;

namespace LsvStream.Domain.Subscribers;

/// <summary>Asks for a trade's value on its pair's latest model, without adding it to the book.</summary>
/// <param name="Trade">The trade's JSON. The service reads it, and answers an invalid one with the reason.</param>
public sealed record PriceRequest(JsonElement Trade)
{
    /// <summary>A request for <paramref name="trade"/>.</summary>
    public static PriceRequest For(Trade trade) => new(JsonElement.Parse(TradeJson.Serialize(trade)));
}

/// <summary>The answer to a <see cref="PriceRequest"/>. Exactly one of the two is set.</summary>
/// <param name="Mark">The value.</param>
/// <param name="Error">Why there is none.</param>
public sealed record PriceResponse(
    [property: JsonConverter(typeof(EmbeddedMarkConverter))] Mark? Mark,
    [property: JsonConverter(typeof(EmbeddedFailureConverter))] Failure? Error);
