using System.Collections;
using System.Globalization;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Messaging.Client;

/// <summary>
/// librdkafka properties: defaults, settings, the client file and the environment, later ones winning.
/// </summary>
internal sealed class ClientProperties
{
    public const string EnvironmentPrefix = "LSV_KAFKA_CLIENT_";

    // Kafka's own, which holds when the broker sets the session.
    private static readonly TimeSpan BrokerSession = TimeSpan.FromSeconds(45);

    private readonly KafkaSettings settings;
    private readonly string bootstrap;
    private readonly List<KeyValuePair<string, string>> overrides;

    public ClientProperties(string bootstrap, KafkaSettings settings, IDictionary environment)
    {
        this.bootstrap = bootstrap;
        this.settings = settings;
        overrides = [.. settings.ClientFile is { } path ? ReadFile(path) : [], .. ReadEnvironment(environment)];
    }

    /// <summary>Idempotence is off by default, since readers go by sequence numbers.</summary>
    public Dictionary<string, string> ForProducer(bool keepsOrder = false) => Merge(settings.Producer, new()
    {
        ["acks"] = "all",
        ["enable.idempotence"] = keepsOrder ? "true" : "false",
        ["linger.ms"] = "0",
        // A model is mostly digits, which need entropy coding; higher levels are slower and gain nothing on them.
        ["compression.type"] = "zstd",
        ["compression.level"] = "1",
        ["partitioner"] = "murmur2_random",
        ["message.timeout.ms"] = "15000",
    });

    /// <param name="group">The consumer group.</param>
    /// <param name="isEmbedded">The embedded broker allows a short session.</param>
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
        if (!IsBrokerLed(properties))
        {
            properties.TryAdd("partition.assignment.strategy", "cooperative-sticky");
            // Kafka takes 10 s to replace a dead coordinator. A member whose session ends first forgets who it was,
            // and its group then waits a second session for that old self to expire.
            properties.TryAdd("session.timeout.ms", isEmbedded ? "3000" : "15000");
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

    /// <summary>As <see cref="ForConsumer"/>, for one that joins its group.</summary>
    public Dictionary<string, string> ForMember(string group, bool isEmbedded)
    {
        var properties = ForConsumer(group, isEmbedded);
        // A group shares out added partitions only once its leader has seen them.
        properties.TryAdd("topic.metadata.refresh.interval.ms", "2000");
        properties.TryAdd("metadata.max.age.ms", "900000");
        // An empty first assignment calls no handler under this protocol, and shows only in the statistics.
        if (IsBrokerLed(properties))
            properties["statistics.interval.ms"] = "1000";
        return properties;
    }

    /// <summary>How long a silent member keeps its partitions.</summary>
    public TimeSpan SessionTimeout(bool isEmbedded)
    {
        var text = ForConsumer("", isEmbedded).GetValueOrDefault("session.timeout.ms");
        return int.TryParse(text, CultureInfo.InvariantCulture, out var given)
            ? TimeSpan.FromMilliseconds(given)
            : BrokerSession;
    }

    /// <summary>Whether the properties ask for Kafka 4's group protocol.</summary>
    private static bool IsBrokerLed(Dictionary<string, string> properties) =>
        string.Equals(properties.GetValueOrDefault("group.protocol"), "consumer", StringComparison.OrdinalIgnoreCase);

    private Dictionary<string, string> Merge(
        IEnumerable<KeyValuePair<string, string>> ofKind, Dictionary<string, string> properties)
    {
        properties["client.id"] = "lsv";
        properties["socket.nagle.disable"] = "true";
        // A connection that goes silent without closing would otherwise hold up its role for a minute.
        properties["socket.timeout.ms"] = "10000";
        properties["reconnect.backoff.max.ms"] = "1000";
        properties["statistics.interval.ms"] = "10000";
        if (settings.OauthTokenFile is not null)
            properties["sasl.mechanism"] = "OAUTHBEARER";
        foreach (var (name, value) in settings.Client.Concat(ofKind).Concat(overrides))
            properties[name] = value;
        properties["bootstrap.servers"] = bootstrap;
        // A topic that is made by asking for it has the broker's defaults, and forgets its state after a week.
        properties["allow.auto.create.topics"] = "false";
        return properties;
    }

    private static IEnumerable<KeyValuePair<string, string>> ReadEnvironment(IDictionary environment) =>
        from name in environment.Keys.Cast<string>()
        where name.StartsWith(EnvironmentPrefix, StringComparison.Ordinal)
        let property = name[EnvironmentPrefix.Length..].ToLowerInvariant().Replace('_', '.')
        select KeyValuePair.Create(property, $"{environment[name]}");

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
