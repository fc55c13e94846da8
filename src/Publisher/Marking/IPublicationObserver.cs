using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Subscribers;

namespace LsvStream.Publisher.Marking;

/// <summary>Told of what happens to the pairs that this instance owns, from several threads. Must not block.</summary>
/// <remarks>After a restart or a rebalance, the standing model and marks are told again.</remarks>
internal interface IPublicationObserver
{
    /// <summary>A pair's latest model, before its marks are ready. In a burst, older models are passed over.</summary>
    void OnModel(ModelDocument model);

    /// <summary>A mark that Kafka has acknowledged.</summary>
    void OnMark(Mark mark);

    /// <summary>A mark's tombstone that Kafka has acknowledged.</summary>
    void OnTradeRemoved(TradeRemoved removal);
}
