using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Risk;
using LsvStream.Domain.Trades;
using LsvStream.Messaging;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;

namespace LsvStream.Publisher.Marking;

/// <summary>The publishers' consumer group, and this instance's writers for the pairs that it gives.</summary>
internal sealed class PublisherGroup
{
    public PublisherGroup(
        Groups groups,
        BookKeeper trades,
        TopicTable<ModelDocument> models,
        TopicTable<MarketSnapshot> markets,
        TopicTable<PairStatus> statuses,
        TopicTable<Control> controls,
        TopicTable<Fixing> fixings,
        TopicTable<Mark> marks,
        TopicTable<BookTotals> totals,
        TopicTable<ClosePart> closes,
        TopicTable<RiskPart> risk)
    {
        Ownership = groups.SharePairs(
            "publisher", Topics.Models,
            trades, models, markets, statuses, controls, fixings, marks, totals, closes, risk);
        Marks = groups.Writer(Ownership, marks);
        Totals = groups.Writer(Ownership, totals);
        Closes = groups.Writer(Ownership, closes);
        Risk = groups.Writer(Ownership, risk);
    }

    public PairOwnership Ownership { get; }

    public OwnedTopic<Mark> Marks { get; }

    public OwnedTopic<BookTotals> Totals { get; }

    public OwnedTopic<ClosePart> Closes { get; }

    public OwnedTopic<RiskPart> Risk { get; }
}
