using System.Collections.Immutable;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Past;

namespace LsvStream.Publisher.Marking;

/// <summary>Changes whenever a pair's model, fixings or condition do.</summary>
internal sealed record MarketVersion(long Model, long Fixings, PairCondition Condition);

/// <summary>A trade as it was priced, and its mark.</summary>
internal sealed record MarkedTrade(TradeWithPast Past, Mark Mark);

/// <summary>The marking of a pair's whole book on one model, which may take several turns.</summary>
internal sealed record Pass(TopicEntry<ModelDocument> Entry, ModelDocument Model, MarketVersion Version)
{
    /// <summary>The marks that wait for the rest, by trade id.</summary>
    public Dictionary<string, MarkedTrade> Held { get; } = [];
}

/// <summary>A pair's whole book on one model, once Kafka has every mark.</summary>
/// <param name="Lease">Under which whatever follows from it is written.</param>
/// <param name="Pair">The pair.</param>
/// <param name="Model">Null while the pair has none, and every mark is an error.</param>
/// <param name="Context">The model's trace.</param>
/// <param name="Trades">Every trade that has a mark.</param>
internal sealed record CompletedPass(
    Lease Lease, CurrencyPair Pair, ModelDocument? Model, MessageContext Context, ImmutableArray<MarkedTrade> Trades);
