using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using Microsoft.Extensions.Logging;

namespace LsvStream.Messaging.Client;

/// <summary>Builds librdkafka's clients, each with our log, statistics and credentials.</summary>
internal sealed partial class KafkaClients(TokenFile? tokens, ILogger logger)
{
    private const int MaxKeyBytes = 1024;

    /// <summary>A client's name and its statistics as JSON, on the thread that polls it.</summary>
    public event Action<string, string>? StatisticsEmitted;

    /// <summary>The last complaint of any client, such as a refused connection or password.</summary>
    public string? LastError { get; private set; }

    public IProducer<string?, byte[]?> NewProducer(Dictionary<string, string> properties)
    {
        var builder = new ProducerBuilder<string?, byte[]?>(properties)
            .SetLogHandler((_, message) => Log(message))
            .SetErrorHandler((_, error) => Note(error))
            .SetStatisticsHandler((_, json) => StatisticsEmitted?.Invoke("producer", json));
        if (tokens is not null)
            builder.SetOAuthBearerTokenRefreshHandler((client, _) => tokens.GiveTo(client));
        return Checked(builder.Build);
    }

    public IConsumer<Payload, Payload> NewConsumer(Dictionary<string, string> properties, ConsumerHooks hooks)
    {
        var builder = new ConsumerBuilder<Payload, Payload>(properties)
            .SetKeyDeserializer(new Payload.Reader(MaxKeyBytes))
            .SetValueDeserializer(new Payload.Reader(TopicRecord.MaxBytes))
            .SetLogHandler((_, message) => Log(message))
            .SetErrorHandler((_, error) =>
            {
                Note(error);
                if (error.IsFatal)
                    hooks.OnFatal(error);
            })
            .SetStatisticsHandler((_, json) =>
            {
                hooks.OnStatistics?.Invoke(json);
                StatisticsEmitted?.Invoke(hooks.Name, json);
            });
        if (tokens is not null)
            builder.SetOAuthBearerTokenRefreshHandler((client, _) => tokens.GiveTo(client));
        hooks.Configure?.Invoke(builder);
        return Checked(builder.Build);
    }

    private static TClient Checked<TClient>(Func<TClient> build)
    {
        try
        {
            return build();
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new FailureException(Failure.BadInput($"The Kafka client refused its settings: {error.Message}"));
        }
    }

    private void Note(Error error)
    {
        if (error.Code != ErrorCode.Local_AllBrokersDown)
            LastError = error.Reason;
    }

    // Every client repeats each failed connection, so those are left to the one line that BrokerWatch writes.
    private void Log(LogMessage message)
    {
        var isNews = message.Level <= SyslogLevel.Warning && message.Facility is not ("FAIL" or "ERROR");
        LogClient(logger, isNews ? LogLevel.Warning : LogLevel.Debug, message.Facility, message.Message);
    }

    [LoggerMessage(Message = "Kafka client: {Facility} {Text}")]
    private static partial void LogClient(ILogger logger, LogLevel level, string facility, string text);
}

/// <summary>What the user of a consumer wants to hear of, on the thread that polls it.</summary>
/// <param name="Name">Labels its statistics.</param>
/// <param name="OnFatal">The client will do no more, and must be replaced.</param>
internal sealed record ConsumerHooks(string Name, Action<Error> OnFatal)
{
    public Action<string>? OnStatistics { get; init; }

    /// <summary>Adds rebalance handlers.</summary>
    public Action<ConsumerBuilder<Payload, Payload>>? Configure { get; init; }
}
