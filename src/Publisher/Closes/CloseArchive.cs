using System.Globalization;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.State;

namespace LsvStream.Publisher.Closes;

/// <summary>Reads the closes back from their topic.</summary>
internal sealed class CloseArchive(TopicTable<ClosePart> table)
{
    /// <summary>The dates of which any part stands, oldest first.</summary>
    public IEnumerable<DateOnly> Dates(CurrencyPair pair) =>
        table.Entries.Where(entry => entry.Pair == pair).Select(DateOf)
            .Where(date => date.IsSuccess).Select(date => date.Value).Distinct().Order();

    /// <summary>Of every pair's closes, whole or not.</summary>
    public IEnumerable<CloseSize> Sizes() =>
        from entry in table.Entries
        let date = DateOf(entry)
        where date.IsSuccess
        group (long)entry.Record.Size by (entry.Pair, Date: date.Value) into parts
        select new CloseSize(parts.Key.Pair, parts.Key.Date, parts.Sum());

    /// <summary>The keys of a close, the summary first, so that a close being removed never looks whole.</summary>
    public IEnumerable<string> Keys(CurrencyPair pair, DateOnly date) =>
        table.Entries.Select(entry => entry.Key)
            .Where(key => key.StartsWith(ClosePart.SummaryKey(pair, date), StringComparison.Ordinal))
            .Order(StringComparer.Ordinal);

    /// <summary>Null until every part has been read: they are in several partitions, so any may come last.</summary>
    public ClosePart? Summary(CurrencyPair pair, DateOnly date)
    {
        if (table.Find(ClosePart.SummaryKey(pair, date))?.Value is not { } summary)
            return null;
        var keys = PageKeys(summary).Concat(summary.HasModel == true ? [ClosePart.ModelKey(pair, date)] : []);
        return keys.All(key => table.Find(key) is { IsTombstone: false }) ? summary : null;
    }

    public ModelDocument? Model(CurrencyPair pair, DateOnly date) =>
        table.Find(ClosePart.ModelKey(pair, date))?.Value?.Model;

    public IEnumerable<Mark> Marks(ClosePart summary) =>
        PageKeys(summary).SelectMany(key => table.Find(key)?.Value?.Marks ?? []);

    public static Result<DateOnly> DateOf(TopicEntry<ClosePart> part) =>
        ParseDate(part.Key.Split('/').ElementAtOrDefault(1));

    public static Result<DateOnly> ParseDate(string? text) =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : Failure.BadInput($"{UserText.Quote(text)} is not a date such as 2026-03-18.");

    private static IEnumerable<string> PageKeys(ClosePart summary) =>
        Enumerable.Range(0, Math.Max(0, summary.Pages ?? 0))
            .Select(page => ClosePart.PageKey(summary.Pair, summary.Date, page));
}
