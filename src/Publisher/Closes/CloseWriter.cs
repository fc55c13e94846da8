using System.Collections.Immutable;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Messaging;
using LsvStream.Messaging.Ownership;
using LsvStream.Publisher.Marking;
using Microsoft.Extensions.Logging;

namespace LsvStream.Publisher.Closes;

/// <summary>A day's closing model, if it could be found, and the marks of the whole book.</summary>
internal sealed record DayClose(CurrencyPair Pair, DateOnly Date, ModelDocument? Model, ImmutableArray<Mark> Marks);

/// <summary>Writes a close in parts that each fit a message, and removes the pair's oldest.</summary>
internal sealed partial class CloseWriter(
    PublisherGroup group, CloseArchive archive, LsvSettings settings, ILogger<CloseWriter> logger)
{
    /// <summary>A page ends once it has this much. With one more mark it is still far below Kafka's 1 MB.</summary>
    private const int PageBytes = 256 * 1024;

    /// <summary>Never fails: a close that cannot be written is logged.</summary>
    public async Task WriteAsync(Lease lease, DayClose close)
    {
        try
        {
            var expired = Expired(new(close.Pair, close.Date, await WritePartsAsync(lease, close)));
            foreach (var key in expired.SelectMany(date => archive.Keys(close.Pair, date)).ToList())
                await group.Closes.RemoveAsync(lease, close.Pair, key);
        }
        catch (Exception error) when (error is FailureException or OperationCanceledException)
        {
            LogUnwritten(close.Pair, close.Date, error.Message);
        }
    }

    /// <summary>The dates of the pair's closes that are too many, or too large, beside the one just written.</summary>
    private List<DateOnly> Expired(CloseSize written)
    {
        var pair = written.Pair;
        List<CloseSize> all = [.. archive.Sizes().Prepend(written).DistinctBy(close => (close.Pair, close.Date))];
        var dates = all.Where(close => close.Pair == pair).Select(close => close.Date).OrderDescending().ToList();
        var wanted = Math.Min(dates.Count, settings.Book.KeptCloses);
        var fitting = CloseRetention.Fitting(pair, all, settings.Service);
        if (fitting < wanted)
            LogCrowded(pair, fitting);
        return [.. dates.Skip(Math.Min(wanted, fitting))];
    }

    /// <summary>Gives the bytes of the model and the pages.</summary>
    private async Task<long> WritePartsAsync(Lease lease, DayClose close)
    {
        Task WriteAsync(ClosePart part) => group.Closes.WriteAsync(lease, part, MessageContext.None);
        var heading = new ClosePart { Pair = close.Pair, Date = close.Date };
        var pages = Pages(close.Marks);
        var parts = pages.Select((marks, page) => heading with { Page = page, Marks = [.. marks] }).ToList();
        if (close.Model is not null)
            parts.Add(heading with { Model = close.Model });
        await Task.WhenAll(parts.Select(WriteAsync));
        var hasModel = close.Model is not null;
        await WriteAsync(heading with { Totals = TotalsOf(close), Pages = pages.Count, HasModel = hasModel });
        return parts.Sum(part => (long)BookJson.Serialize(part).Length);
    }

    /// <summary>An empty book has no mark to name the model.</summary>
    private static BookTotals TotalsOf(DayClose close)
    {
        var totals = Totals.Of(close.Pair, close.Marks) with { ValuationDate = close.Date };
        return close.Model is not { } model ? totals : totals with
        {
            ModelId = model.ModelId,
            ModelSequence = model.Sequence,
            AsOf = model.AsOf,
            Spot = model.Spot,
        };
    }

    private static List<List<Mark>> Pages(IEnumerable<Mark> marks)
    {
        List<List<Mark>> pages = [];
        var bytes = PageBytes;
        foreach (var mark in marks.OrderBy(mark => mark.TradeId, StringComparer.Ordinal))
        {
            if (bytes >= PageBytes)
            {
                pages.Add([]);
                bytes = 0;
            }
            pages[^1].Add(mark);
            bytes += MarkJson.Serialize(mark).Length;
        }
        return pages;
    }

    [LoggerMessage(LogLevel.Warning, "The close of {Pair} on {Date:O} was not written in full: {Cause}")]
    private partial void LogUnwritten(CurrencyPair pair, DateOnly date, string cause);

    [LoggerMessage(LogLevel.Warning, "Only {Kept} closes of {Pair} are kept: raise service.maxTopicMegabytes for more")]
    private partial void LogCrowded(CurrencyPair pair, int kept);
}
