using System.Collections.Immutable;
using LsvStream.Domain.Quotes;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;

namespace LsvStream.Ingest.Feeding;

/// <summary>Sends quotes, trades and fixings to their topics. Each task completes when the broker has acknowledged.</summary>
internal sealed class Feeder(TopicWriter writer)
{
    /// <summary>One message, keyed by its pair or currency so that an instrument's quotes stay in order.</summary>
    public Task SendAsync(ImmutableArray<Quote> quotes, CancellationToken cancellation)
    {
        // Quotes of several kinds must stay in one message to take effect together, and go with the FX ones.
        var lead = quotes.FirstOrDefault(quote => quote is FxQuote) ?? quotes[0];
        var key = lead is FxQuote fx ? $"{fx.Pair}" : $"{((CurrencyQuote)lead).Currency}";
        var json = quotes.Length == 1 ? QuoteJson.Serialize(lead) : QuoteJson.Serialize(quotes);
        return writer.WriteAsync(Topics.For(lead), key, json, null, cancellation);
    }

    public Task SendAsync<T>(Topic<T> topic, T value, CancellationToken cancellation)
        where T : class => writer.WriteAsync(topic, topic.KeyOf(value), topic.Serialize(value), null, cancellation);
}
