using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.State;

namespace LsvStream.Calibrator.Streaming;

/// <summary>The calibrator's group, and what it reads and writes.</summary>
internal sealed class CalibratorTopics
{
    public CalibratorTopics(
        TopicTable<MarketSnapshot> markets, TopicTable<ModelDocument> models, TopicTable<PairStatus> statuses,
        Groups groups)
    {
        Markets = markets;
        Models = models;
        Statuses = statuses;
        Ownership = groups.SharePairs("calibrator", Topics.Markets, markets, models, statuses);
        ModelWriter = groups.Writer(Ownership, models);
        StatusWriter = groups.Writer(Ownership, statuses);
    }

    public TopicTable<MarketSnapshot> Markets { get; }

    public TopicTable<ModelDocument> Models { get; }

    public TopicTable<PairStatus> Statuses { get; }

    public PairOwnership Ownership { get; }

    public OwnedTopic<ModelDocument> ModelWriter { get; }

    public OwnedTopic<PairStatus> StatusWriter { get; }

    /// <summary>Removes the model and the status of a pair whose market has been removed.</summary>
    public void Remove(Lease lease, CurrencyPair pair) => Task
        .WhenAll(RemoveAsync(ModelWriter, lease, pair), RemoveAsync(StatusWriter, lease, pair))
        .GetAwaiter().GetResult();

    private static Task RemoveAsync<T>(OwnedTopic<T> writer, Lease lease, CurrencyPair pair)
        where T : class =>
        writer.HasValue(lease, $"{pair}") ? writer.RemoveAsync(lease, pair, $"{pair}") : Task.CompletedTask;
}
