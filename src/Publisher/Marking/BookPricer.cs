using System.Collections.Immutable;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Messaging.Running;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;
using LsvStream.Publisher.Past;
using LsvStream.Quant.Pricing;

namespace LsvStream.Publisher.Marking;

/// <summary>The service's pricer: its settings and its pairs' pasts, on threads that give way to calibration.</summary>
internal sealed class BookPricer(
    LsvSettings settings, FixingBook fixings, TopicTable<MarketSnapshot> markets, CorePriority priority)
{
    private readonly Pricer pricer = Pricer.With(settings.Pricing, priority.GiveWay);

    /// <summary>The pair's past as it is known now.</summary>
    public PairPast PastOf(ModelDocument model) => PastOf(model, DateOnly.MaxValue);

    /// <summary>The same with no tick later than the model's own day.</summary>
    public PairPast PastAtClose(ModelDocument model) => PastOf(model, model.ValuationDate);

    /// <summary>Prices a trade that is not in the book, with its fixings, on the paths of the book's marks.</summary>
    public Mark Price(ModelDocument model, Trade trade, CancellationToken cancellation)
    {
        var past = PastAtClose(model).Unwatched(new(trade) { BookedAt = model.AsOf });
        return Mark(model, [past], cancellation)[0] with { Memory = null };
    }

    public ImmutableArray<Mark> Mark(
        ModelDocument model, IReadOnlyList<TradeWithPast> trades, CancellationToken cancellation)
    {
        List<Trade> known = [.. trades.Select(past => past.Trade).OfType<Trade>()];
        var priced = new Queue<Mark>(known.Count == 0 ? [] : pricer.Price(model, known, cancellation));
        return [.. trades.Select(past => past.Trade is null ? past.Unpriced() : past.Finish(priced.Dequeue()))];
    }

    private PairPast PastOf(ModelDocument model, DateOnly lastDay)
    {
        var spots = new SpotRecord(markets.Find(model.Pair.ToString())?.Value, model, settings.Feed, lastDay);
        return new(model, spots, date => fixings.RateOn(model.Pair, date), settings);
    }
}
