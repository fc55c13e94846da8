using System.Text.Json.Serialization;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;

namespace LsvStream.Domain.Subscribers;

/// <summary>A pair has a new model. In a burst only the latest is sent; keep the highest sequence.</summary>
/// <param name="Model">The whole document, as on the models topic.</param>
public sealed record ModelCalibrated([property: JsonConverter(typeof(EmbeddedModelConverter))] ModelDocument Model);

/// <summary>A trade has a new mark. In a burst only the latest is sent; keep the highest sequence.</summary>
/// <param name="Mark">The mark, as on the marks topic.</param>
public sealed record MarkPublished([property: JsonConverter(typeof(EmbeddedMarkConverter))] Mark Mark);

/// <summary>A trade has left the book. Drop its marks up to this sequence; a later one is of a new booking.</summary>
/// <param name="TradeId">The trade.</param>
/// <param name="Sequence">Above that of every mark of the trade so far.</param>
public sealed record TradeRemoved(string TradeId, long Sequence);
