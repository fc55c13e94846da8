using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Publisher.Closes;
using LsvStream.Publisher.Marking;

namespace LsvStream.Publisher.Api;

/// <summary>Prices trades that are not in the book, for HTTP and the bus: one at a time, in limited time.</summary>
internal sealed class RequestPricer(
    BookPricer pricer, ServedTables tables, PairConditions conditions, CloseArchive closes,
    ClosingConditions closingConditions, TimeProvider clock) : IDisposable
{
    public static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(10);

    private readonly SemaphoreSlim turn = new(1);

    /// <summary>On the latest model, or else on the <paramref name="close"/> of a date.</summary>
    public async Task<Result<Mark>> PriceAsync(byte[] tradeJson, DateOnly? close, CancellationToken cancel)
    {
        var trade = TradeJson.Parse(tradeJson);
        if (!trade.IsSuccess)
            return trade.Failure;
        await turn.WaitAsync(cancel);
        try
        {
            return await Task.Run(() => close is { } date
                ? PriceAtClose(trade.Value, date, cancel)
                : PriceNow(trade.Value, cancel), cancel);
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private Result<Mark> PriceNow(Trade trade, CancellationToken cancel)
    {
        if (!tables.AreRestored || tables.Models.Find(trade.Pair.ToString())?.Value is not { } model)
            return Failure.MissingData($"{trade.Pair} has no model yet.");
        var condition = conditions.Of(trade.Pair);
        var mark = condition.Obstacle ?? Price(model, trade, cancel);
        return mark.IsSuccess ? condition.Stamp(mark.Value) : mark;
    }

    private Result<Mark> PriceAtClose(Trade trade, DateOnly date, CancellationToken cancel)
    {
        if (closes.Model(trade.Pair, date) is not { } model)
            return Failure.MissingData($"{trade.Pair} has no closing model of {date:O}.");
        var closed = closes.Summary(trade.Pair, date) is { } summary ? closes.Marks(summary) : [];
        var mark = Price(model, trade, cancel);
        return mark.IsSuccess ? closingConditions.Of(model, closed).Stamp(mark.Value) : mark;
    }

    private Result<Mark> Price(ModelDocument model, Trade trade, CancellationToken cancel)
    {
        using var limit = new CancellationTokenSource(TimeLimit, clock);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(limit.Token, cancel);
        try
        {
            var mark = pricer.Price(model, trade, stop.Token);
            return mark.Error is { } error ? error : mark;
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            return Failure.CalculationFailed(
                $"The trade needs more than the {TimeLimit.TotalSeconds} s allowed for a request: "
                + "price it with 'lsv price'.");
        }
    }
}
