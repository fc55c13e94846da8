using System.Collections.Immutable;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.State;

namespace LsvStream.Publisher.Api;

/// <summary>
/// A pair's marks on the latest model that all of them have reached. A pass arrives over several partitions, so each
/// trade's last few marks are kept for a read that falls in the middle of one.
/// </summary>
internal sealed class SettledMarks
{
    /// <summary>
    /// The settled pass, and as many later ones as one partition can plausibly be read ahead of another.
    /// </summary>
    private const int MarksKept = 4;

    private readonly Dictionary<string, History> trades = [];
    private readonly TopicTable<Mark> table;

    public SettledMarks(TopicTable<Mark> table)
    {
        this.table = table;
        table.Changed += Take;
    }

    /// <summary>In order of trade id. A trade that was first marked on a later model waits for that pass.</summary>
    public IEnumerable<TopicEntry<Mark>> Of(CurrencyPair pair)
    {
        List<History> histories;
        lock (trades)
            histories = [.. trades.Values.Where(history => history.Latest.Pair == pair)];
        var settled = histories.Min(history => ModelOf(history.Latest));
        return histories.Select(history => history.On(settled)).OfType<TopicEntry<Mark>>()
            .OrderBy(mark => mark.Key, StringComparer.Ordinal);
    }

    /// <summary>Null for a mark that was made with no model.</summary>
    private static long? ModelOf(TopicEntry<Mark> mark) =>
        mark.Value is { ModelId.Length: > 0 } value ? value.ModelSequence : null;

    private void Take(TopicEntry<Mark> mark)
    {
        lock (trades)
        {
            trades.Remove(mark.Key, out var former);
            if (mark.IsTombstone)
                return;
            trades[mark.Key] = former?.Latest.Pair == mark.Pair
                ? former.With(mark)
                : new([mark], IsWhole: table.IsRestored);
        }
    }

    /// <param name="Marks">Newest first.</param>
    /// <param name="IsWhole">Whether they go back to the trade's first.</param>
    private sealed record History(ImmutableArray<TopicEntry<Mark>> Marks, bool IsWhole)
    {
        public TopicEntry<Mark> Latest => Marks[0];

        public History With(TopicEntry<Mark> mark) =>
            new([mark, .. Marks.Take(MarksKept - 1)], IsWhole && Marks.Length < MarksKept);

        public TopicEntry<Mark>? On(long? model) =>
            Marks.FirstOrDefault(mark => !(ModelOf(mark) > model)) ?? (IsWhole ? null : Latest);
    }
}
