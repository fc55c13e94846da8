using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;

namespace LsvStream.Messaging.Client;

/// <summary>Retries a broker operation until it succeeds or is cancelled, unless no retry could help.</summary>
internal static partial class BrokerRetry
{
    private static readonly TimeSpan FirstDelay = TimeSpan.FromMilliseconds(50);

    // Whatever is left of this when the broker is back adds to the stall.
    private static readonly TimeSpan LongestDelay = TimeSpan.FromSeconds(1);

    public static ResiliencePipeline For(string operation, ILogger logger, Action? onRetry = null) =>
        new ResiliencePipelineBuilder().AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<KafkaException>(error => !IsPermanent(error.Error)),
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            Delay = FirstDelay,
            MaxDelay = LongestDelay,
            OnRetry = retry =>
            {
                onRetry?.Invoke();
                if (int.IsPow2(retry.AttemptNumber + 1))
                    LogRetry(logger, operation, retry.Outcome.Exception!.Message, retry.AttemptNumber + 1);
                return default;
            },
        }).Build();

    private static bool IsPermanent(Error error) =>
        error.IsFatal
        || error.Code is ErrorCode.Local_Fatal or ErrorCode.MsgSizeTooLarge
            or ErrorCode.RecordListTooLarge or ErrorCode.InvalidRecord;

    [LoggerMessage(LogLevel.Warning, "Could not {Operation}: {Cause} (attempt {Attempt}). Trying again")]
    private static partial void LogRetry(ILogger logger, string operation, string cause, int attempt);
}
