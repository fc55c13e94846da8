using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Markets;

/// <summary>A quote that is kept out of the market.</summary>
/// <param name="Quote">The quote.</param>
/// <param name="ReceivedAt">The timestamp of its Kafka record.</param>
/// <param name="Cause">Why it is kept out.</param>
internal sealed record HeldQuote(Quote Quote, DateTimeOffset ReceivedAt, HoldCause Cause);

[JsonConverter(typeof(CamelCaseEnumConverter<HoldCause>))]
internal enum HoldCause
{
    /// <summary>It is far from the standing quote, and the following ones have not confirmed it.</summary>
    Jump,

    /// <summary>Its time is ahead of the feed's. A spot tick waits; any other stands, at the feed's time.</summary>
    Ahead,

    /// <summary>It is a spot tick from when the market was shut.</summary>
    MarketShut,

    /// <summary>The feed has stopped quoting it, and goes on with the others of its kind.</summary>
    AgedOut,
}
