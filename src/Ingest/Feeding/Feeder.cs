using System.Collections.Immutable;
using LsvStream.Domain.Quotes;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;

namespace LsvStream.Ingest.Feeding;

/// <summary>Sends quotes, trades and fixings to their topics. Each task completes on acknowledgement.</summary>
internal sealed class Feeder(TopicWriter writer)
{
    public static Topic TopicOf(ImmutableArray<Quote> quotes) => Topics.For(LeadOf(quotes));

    /// <summary>One message, keyed by its pair or currency so that an instrument's quotes stay in order.</summary>
    public Task SendAsync(ImmutableArray<Quote> quotes, CancellationToken cancellation)
    {
        var lead = LeadOf(quotes);
        var key = lead is FxQuote fx ? $"{fx.Pair}" : $"{((CurrencyQuote)lead).Currency}";
        var json = quotes.Length == 1 ? QuoteJson.Serialize(lead) : QuoteJson.Serialize(quotes);
        return writer.WriteAsync(Topics.For(lead), key, json, null, cancellation);
    }

    public Task SendAsync<T>(Topic<T> topic, T value, CancellationToken cancellation)
        where T : class => writer.WriteAsync(topic, topic.KeyOf(value), topic.Serialize(value), null, cancellation);

    /// <summary>Quotes of several kinds stay in one message to take effect together, and go with the FX ones.</summary>
    private static Quote LeadOf(ImmutableArray<Quote> quotes) =>
        quotes.FirstOrDefault(quote => quote is FxQuote) ?? quotes[0];
}
