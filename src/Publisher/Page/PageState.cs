using LsvStream.Domain.Marks;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Rejects;
using LsvStream.Publisher.Api;
using LsvStream.Publisher.Api.Access;
using LsvStream.Publisher.Book;

namespace LsvStream.Publisher.Page;

/// <summary>What the page shows beside the API's answers. Its shape is no part of the API.</summary>
internal sealed class PageState(
    PairDirectory directory,
    ServedTables tables,
    TradeBook book,
    RecentRejects rejects,
    KafkaCluster cluster,
    ControlKey controlKey,
    IMarketShocker? shocker = null,
    DemoControlKey? demoKey = null)
{
    private const int MaxHeldQuotes = 100;
    private const int MaxRejects = 20;

    /// <param name="wanted">The pair in view. When it is unknown, the first is shown.</param>
    /// <param name="shown">The tag of the picture that the page already has.</param>
    /// <param name="filter">Text that a trade's id or a label must contain.</param>
    public object Read(string? wanted, string? shown, string? filter)
    {
        var pairs = tables.AreRestored ? directory.Summaries() : [];
        var pair = (Array.Find(pairs, summary => summary.Pair == wanted) ?? pairs.FirstOrDefault())?.Pair;
        var model = pair is null ? null : tables.Models.Find(pair)?.Value;
        var tag = $"{pair} {model?.Sequence} {model?.ModelId}";
        var trades = book.Pairs.Where(booked => booked.ToString() == pair).SelectMany(booked => book.Of(booked))
            .Select(booking => booking.Trade).OfType<Trade>();
        var marks = tables.Marks.Entries.Select(entry => entry.Value).OfType<Mark>()
            .Where(mark => mark.Pair.ToString() == pair);
        return new
        {
            Connected = cluster.IsReachable,
            Restored = tables.AreRestored,
            Demo = shocker is not null,
            CanControl = controlKey.IsSet,
            DemoControlKey = demoKey?.Text,
            Pairs = pairs,
            Pair = pair,
            PictureTag = tag,
            Picture = model is null || tag == shown ? null : ModelPicture.Of(model),
            Book = BookPage.Of(trades, marks, filter ?? ""),
            Totals = pair is null ? null : tables.Books.Find(pair)?.Value,
            Held = HeldQuotes(),
            Rejects = rejects.Latest.Take(MaxRejects)
                .Select(reject => new { reject.Reason, reject.Topic, reject.Partition, reject.Offset, reject.Time }),
        };
    }

    /// <summary>Of every pair, newest first. A currency's quote is in each of its pairs, and is listed once.</summary>
    private IEnumerable<object> HeldQuotes() => tables.Markets.Entries.SelectMany(market => market.Value?.Held ?? [])
        .Distinct().OrderByDescending(held => held.ReceivedAt).Take(MaxHeldQuotes)
        .Select(held => new
        {
            Instrument = InstrumentKey.Of(held.Quote).ToString(),
            Value = QuoteValue.Of(held.Quote),
            held.Quote.Time,
            held.Cause,
        });
}
