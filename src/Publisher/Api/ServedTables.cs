using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Risk;
using LsvStream.Domain.Trades;
using LsvStream.Messaging.State;

namespace LsvStream.Publisher.Api;

/// <summary>The topics that subscribers are answered from. Every instance follows them whole.</summary>
internal sealed record ServedTables(
    TopicTable<MarketSnapshot> Markets,
    TopicTable<ModelDocument> Models,
    TopicTable<PairStatus> Statuses,
    TopicTable<Trade> Trades,
    TopicTable<Mark> Marks,
    TopicTable<Fixing> Fixings,
    TopicTable<Control> Controls,
    TopicTable<BookTotals> Books,
    TopicTable<ClosePart> Closes,
    TopicTable<RiskPart> Risk)
{
    public bool AreRestored =>
        Markets.IsRestored && Models.IsRestored && Statuses.IsRestored
        && Trades.IsRestored && Marks.IsRestored && Fixings.IsRestored
        && Controls.IsRestored && Books.IsRestored && Closes.IsRestored && Risk.IsRestored;
}
