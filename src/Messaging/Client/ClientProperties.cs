using System.Collections;
using System.Globalization;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Messaging.Client;

/// <summary>librdkafka properties: our defaults, then the settings, the client file and the environment, later ones winning.</summary>
internal sealed class ClientProperties
{
    public const string EnvironmentPrefix = "LSV_KAFKA_CLIENT_";

    private readonly KafkaSettings settings;
    private readonly string bootstrap;
    private readonly List<KeyValuePair<string, string>> overrides;

    public ClientProperties(string bootstrap, KafkaSettings settings, IDictionary environment)
    {
        (this.bootstrap, this.settings) = (bootstrap, settings);
        overrides = [.. settings.ClientFile is { } path ? ReadFile(path) : [], .. ReadEnvironment(environment)];
    }

    /// <summary>Idempotence is off by default, since readers go by sequence numbers and its fatal errors need a restart.</summary>
    public Dictionary<string, string> ForProducer(bool keepsOrder = false) => Merge(settings.Producer, new()
    {
        ["acks"] = "all",
        ["enable.idempotence"] = keepsOrder ? "true" : "false",
        ["linger.ms"] = "0",
        ["compression.type"] = "lz4",
        ["partitioner"] = "murmur2_random",
        ["message.timeout.ms"] = "15000",
        ["allow.auto.create.topics"] = settings.CreateTopics ? "true" : "false",
    });

    /// <param name="group">The consumer group.</param>
    /// <param name="isEmbedded">The embedded broker holds each rebalance for a whole session, and allows a short one.</param>
    public Dictionary<string, string> ForConsumer(string group, bool isEmbedded)
    {
        var properties = Merge(settings.Consumer, new()
        {
            ["fetch.wait.max.ms"] = "100",
            ["fetch.queue.backoff.ms"] = "10",
            ["fetch.error.backoff.ms"] = "100",
            ["fetch.max.bytes"] = "8388608",
            ["queued.max.messages.kbytes"] = "8192",
        });
        // Under Kafka 4's protocol these three belong to the broker, and the client refuses them.
        if (properties.GetValueOrDefault("group.protocol") != "consumer")
        {
            properties.TryAdd("partition.assignment.strategy", "cooperative-sticky");
            properties.TryAdd("session.timeout.ms", isEmbedded ? "3000" : "10000");
            properties.TryAdd("heartbeat.interval.ms", isEmbedded ? "300" : "1000");
        }
        // The delivery guarantees rest on these, so no setting overrides them.
        properties["group.id"] = group;
        properties["enable.auto.commit"] = "false";
        properties["enable.auto.offset.store"] = "false";
        properties["enable.partition.eof"] = "true";
        properties["auto.offset.reset"] = "earliest";
        return properties;
    }

    /// <summary>How long a silent member keeps its partitions; Kafka's default when the broker decides.</summary>
    public TimeSpan SessionTimeout(bool isEmbedded)
    {
        var text = ForConsumer("", isEmbedded).GetValueOrDefault("session.timeout.ms");
        return TimeSpan.FromMilliseconds(int.TryParse(text, CultureInfo.InvariantCulture, out var given) ? given : 45_000);
    }

    private Dictionary<string, string> Merge(IEnumerable<KeyValuePair<string, string>> ofKind, Dictionary<string, string> properties)
    {
        properties["client.id"] = "lsv";
        properties["socket.nagle.disable"] = "true";
        // A connection that goes silent without closing would otherwise hold up its role for a minute.
        properties["socket.timeout.ms"] = "10000";
        properties["reconnect.backoff.max.ms"] = "1000";
        foreach (var (name, value) in settings.Client.Concat(ofKind).Concat(overrides))
            properties[name] = value;
        properties["bootstrap.servers"] = bootstrap;
        return properties;
    }

    private static IEnumerable<KeyValuePair<string, string>> ReadEnvironment(IDictionary environment) =>
        from name in environment.Keys.Cast<string>()
        where name.StartsWith(EnvironmentPrefix, StringComparison.Ordinal)
        select KeyValuePair.Create(name[EnvironmentPrefix.Length..].ToLowerInvariant().Replace('_', '.'), $"{environment[name]}");

    private static List<KeyValuePair<string, string>> ReadFile(string path)
    {
        try
        {
            return
            [
                .. from line in File.ReadLines(path).Select(line => line.Trim()).Index()
                   where line.Item is not ([] or ['#', ..])
                   select line.Item.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
                       ? KeyValuePair.Create(name, value)
                       : throw Refusal(path, $"line {line.Index + 1} is not name=value."),
            ];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal(path, error.Message);
        }
    }

    private static FailureException Refusal(string path, string cause) =>
        new(Failure.BadInput($"Cannot read kafka.clientFile {UserText.Quote(path, 200)}: {cause}"));
}
