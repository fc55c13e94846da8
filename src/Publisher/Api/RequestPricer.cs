using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Publisher.Marking;

namespace LsvStream.Publisher.Api;

/// <summary>Prices trades that are not in the book, for HTTP and the bus: one at a time, each within a time limit.</summary>
internal sealed class RequestPricer(BookPricer pricer, ServedTables tables, TimeProvider clock) : IDisposable
{
    public static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(10);

    private readonly SemaphoreSlim turn = new(1);

    public async Task<Result<Mark>> PriceAsync(byte[] tradeJson, CancellationToken cancel)
    {
        var trade = TradeJson.Parse(tradeJson);
        if (!trade.IsSuccess)
            return trade.Failure;
        await turn.WaitAsync(cancel);
        try
        {
            return await Task.Run(() => Price(trade.Value, cancel), cancel);
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private Result<Mark> Price(Trade trade, CancellationToken cancel)
    {
        if (!tables.AreRestored || tables.Models.Find(trade.Pair.ToString())?.Value is not { } model)
            return Failure.MissingData($"{trade.Pair} has no model yet.");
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
                $"The trade needs more than the {TimeLimit.TotalSeconds} s allowed for a request: price it with 'lsv price'.");
        }
    }
}
