using LsvStream.Domain.Primitives;
using Microsoft.Extensions.Logging;

namespace LsvStream.Publisher.Marking;

/// <summary>Keeps one pair's failure from stopping the others.</summary>
internal sealed partial class PairGuard(MarkingMetrics metrics, ILogger<PairGuard> logger)
{
    public Action<CurrencyPair> Around(Action<CurrencyPair> work) => pair =>
    {
        try
        {
            work(pair);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            metrics.Failures.Inc();
            LogFailure(error, pair);
        }
    };

    [LoggerMessage(LogLevel.Error, "Publishing for {Pair} failed, and will be tried again at its next change")]
    private partial void LogFailure(Exception error, CurrencyPair pair);
}
