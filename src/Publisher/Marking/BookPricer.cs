using System.Collections.Immutable;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Messaging.Running;
using LsvStream.Publisher.Book;
using LsvStream.Quant.Pricing;

namespace LsvStream.Publisher.Marking;

/// <summary>The service's pricer: its settings, on threads that give way to calibration.</summary>
internal sealed class BookPricer(LsvSettings settings, FixingBook fixings, CorePriority priority)
{
    private readonly Pricer pricer = Pricer.With(settings.Pricing, priority.GiveWay);

    /// <summary>Prices a trade that is not in the book, with the streamed fixings, on the paths that the book is marked on.</summary>
    public Mark Price(ModelDocument model, Trade trade, CancellationToken cancellation) =>
        pricer.Price(model, [TradeRules.Check(trade) is null ? fixings.Complete(trade, model.ValuationDate) : trade], cancellation)[0];

    public ImmutableArray<Mark> Mark(ModelDocument model, IReadOnlyList<TradeWithPast> trades, CancellationToken cancellation) =>
        [.. pricer.Price(model, trades.Select(trade => trade.Trade), cancellation).Zip(trades, (mark, trade) => trade.Finish(mark, model))];
}
