using LsvStream.Domain.Trades;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Rejects;
using LsvStream.Publisher.Api;
using LsvStream.Publisher.Api.Access;
using LsvStream.Publisher.Book;

namespace LsvStream.Publisher.Page;

/// <summary>Everything that the page shows, in one answer. Its shape is no part of the API.</summary>
internal sealed class PageState(
    PairDirectory directory,
    ServedTables tables,
    TradeBook book,
    RecentRejects rejects,
    KafkaCluster cluster,
    ControlKey controlKey,
    IMarketShocker? shocker = null)
{
    private const int MaxBookRows = 200;
    private const int MaxRejects = 20;

    /// <param name="wanted">The pair in view. When it is unknown, the first is shown.</param>
    /// <param name="shown">The tag of the picture that the page already has.</param>
    /// <param name="filter">Text that a trade's id must contain.</param>
    public object Read(string? wanted, string? shown, string? filter)
    {
        var pairs = tables.AreRestored ? directory.Summaries() : [];
        var pair = (Array.Find(pairs, summary => summary.Pair == wanted) ?? pairs.FirstOrDefault())?.Pair;
        var model = pair is null ? null : tables.Models.Find(pair)?.Value;
        var tag = $"{pair} {model?.Sequence} {model?.ModelId}";
        var trades = book.Pairs.Where(booked => booked.ToString() == pair).SelectMany(booked => book.Of(booked))
            .Select(booking => booking.Trade).OfType<Trade>()
            .Where(trade => trade.Id.Contains(filter ?? "", StringComparison.OrdinalIgnoreCase))
            .ToList();
        return new
        {
            Connected = cluster.IsReachable,
            Restored = tables.AreRestored,
            Demo = shocker is not null,
            CanControl = controlKey.IsSet,
            Pairs = pairs,
            Pair = pair,
            PictureTag = tag,
            Picture = model is null || tag == shown ? null : ModelPicture.Of(model),
            Book = new
            {
                trades.Count,
                Rows = trades.OrderBy(trade => trade.Id, StringComparer.Ordinal).Take(MaxBookRows)
                    .Select(trade => new { Trade = trade, Mark = tables.Marks.Find(trade.Id)?.Value }),
            },
            Rejects = rejects.Latest.Take(MaxRejects)
                .Select(reject => new { reject.Reason, reject.Topic, reject.Partition, reject.Offset, reject.Time }),
        };
    }
}
