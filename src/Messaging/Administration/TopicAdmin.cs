using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Client;
using Microsoft.Extensions.Logging;

namespace LsvStream.Messaging.Administration;

/// <summary>Finds, creates and checks our topics, by the same calls on every kind of cluster.</summary>
/// <param name="cluster">The cluster.</param>
/// <param name="request">What flags ask of the topics.</param>
internal sealed partial class TopicAdmin(KafkaCluster cluster, TopicRequest? request = null)
{
    /// <summary>
    /// Starts the id of the embedded broker, and that of librdkafka's mock. Both allow a short session.
    /// </summary>
    public const string EmbeddedClusterPrefix = "mockCluster";

    // Brokers learn of a new topic a moment after the controller has made it. This allows five seconds.
    private const int MaxLooks = 25;
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(200);

    private readonly TopicSurvey survey = new(cluster);
    private readonly TopicChanges changes = new(cluster);
    private readonly HashSet<string> told = [];
    private bool knowsCluster;

    /// <summary>Told once of each refusal that is worked round. By default that goes to the cluster's log.</summary>
    public Action<string> OnWarning { get; init; } = warning => LogWarning(cluster.Logger, warning);

    /// <summary>Waits for the cluster's first answer.</summary>
    /// <exception cref="FailureException">There was none.</exception>
    public async Task ReachAsync(TimeSpan? wait = null)
    {
        try
        {
            await survey.ReadMetadataAsync(wait ?? TopicSurvey.Timeout);
        }
        catch (KafkaException error)
        {
            var address = UserText.Quote(cluster.Bootstrap, 200);
            var cause = cluster.LastError ?? error.Message;
            throw new FailureException(Failure.BadInput($"Cannot reach a Kafka broker at {address}: {cause}"));
        }
        knowsCluster = knowsCluster || await IdentifyAsync();
    }

    /// <summary>
    /// The topics that exist, of those given or else of all. Tells the cluster their partition counts.
    /// </summary>
    /// <exception cref="KafkaException">The cluster did not answer, which says nothing of any topic.</exception>
    public async Task<IReadOnlyDictionary<Topic, TopicFacts>> SurveyAsync(IReadOnlyList<Topic>? topics = null)
    {
        var found = await survey.FindAsync(topics ?? Topics.All);
        Note(found);
        return found;
    }

    /// <summary>Creates what is missing if the settings allow. Says what is still needed; null if nothing is.</summary>
    /// <param name="topics">Null for all, of which the optional ones are then not needed.</param>
    /// <exception cref="KafkaException">The cluster did not answer.</exception>
    public async Task<string?> EnsureAsync(IReadOnlyList<Topic>? topics = null)
    {
        var wanted = topics ?? Topics.All;
        var found = await survey.FindAsync(wanted);
        List<Topic> missing = [.. wanted.Where(topic => !found.ContainsKey(topic))];
        Dictionary<Topic, Error> refusals = [];
        if (missing.Count > 0 && cluster.Settings.CreateTopics)
        {
            refusals = await CreateAsync(missing);
            found = await AwaitAsync(wanted, [.. missing.Except(refusals.Keys)]);
        }
        Note(found);
        missing.RemoveAll(topic => found.ContainsKey(topic) || (topics is null && topic.IsOptional));
        if (missing.Count == 0)
            return null;
        var cure = missing.Select(refusals.GetValueOrDefault).OfType<Error>().FirstOrDefault() is { } refusal
            ? $"creating one was refused ({refusal.Reason.TrimEnd('.')})"
            : "run `lsv topics`";
        return $"Kafka has no topic {string.Join(", ", missing.Select(cluster.NameOf))}, or none that this user "
            + $"may describe: {cure}";
    }

    /// <summary>Reports on the topics given, or else on all.</summary>
    /// <exception cref="KafkaException">The cluster did not answer.</exception>
    public async Task<List<TopicReport>> CheckAsync(IReadOnlyList<Topic>? topics = null)
    {
        var found = await SurveyAsync(topics);
        var settings = await survey.ReadSettingsAsync([.. found.Keys.Select(cluster.NameOf)]);
        return (await DesignAsync(topics ?? Topics.All)).ConvertAll(design =>
            new TopicReport(design, found.GetValueOrDefault(design.Topic), settings.GetValueOrDefault(design.Name)));
    }

    private async Task<bool> IdentifyAsync()
    {
        try
        {
            var description = await cluster.Admin.DescribeClusterAsync(new() { RequestTimeout = TopicSurvey.Timeout });
            cluster.IsEmbedded = description.ClusterId?.StartsWith(EmbeddedClusterPrefix, StringComparison.Ordinal)
                ?? false;
            return true;
        }
        catch (KafkaException)
        {
            // Reading and writing need no controller.
            return false;
        }
    }

    /// <summary>Optional topics go first, since the last of the others lets the roles start.</summary>
    private void Note(Dictionary<Topic, TopicFacts> found)
    {
        foreach (var (topic, facts) in found.OrderByDescending(each => each.Key.IsOptional))
            cluster.SetPartitionCount(topic, facts.Partitions);
    }

    private async Task<List<TopicDesign>> DesignAsync(IEnumerable<Topic> topics)
    {
        var brokers = await survey.CountBrokersAsync();
        return [.. topics.Select(topic => TopicDesign.For(topic, cluster.Settings, request ?? new(), brokers))];
    }

    /// <summary>Gives the refusal of each topic that was not made.</summary>
    private async Task<Dictionary<Topic, Error>> CreateAsync(List<Topic> topics)
    {
        var answers = await Task.WhenAll((await DesignAsync(topics)).Select(CreateAsync));
        return topics.Zip(answers).Where(made => made.Second.IsError).ToDictionary();
    }

    /// <summary>Gives up our tuning, and then the replicas in sync, where the cluster keeps those to itself.</summary>
    private async Task<Error> CreateAsync(TopicDesign design)
    {
        var first = await changes.CreateAsync(design, design.Settings);
        var answer = first;
        var settings = design.Settings;
        foreach (var fewer in new[] { design.Untuned(design.Replicas), design.Essentials })
        {
            if (!TopicChanges.RefusesSettings(answer) || fewer.Count == settings.Count)
                continue;
            settings = fewer;
            answer = await changes.CreateAsync(design, settings);
        }
        if (first.IsError && !answer.IsError)
        {
            var dropped = design.Settings.Keys.Except(settings.Keys).Order(StringComparer.Ordinal);
            Warn($"{design.Name} was made without {string.Join(", ", dropped)}, as Kafka said: {first.Reason}");
        }
        else if (answer.IsError && design.Topic.IsOptional)
        {
            Warn($"{design.Name} could not be made, as Kafka said: {answer.Reason}");
        }
        return answer;
    }

    private async Task<Dictionary<Topic, TopicFacts>> AwaitAsync(IReadOnlyList<Topic> wanted, List<Topic> made)
    {
        var found = await survey.FindAsync(wanted);
        for (var look = 1; look < MaxLooks && !made.TrueForAll(found.ContainsKey); look++)
        {
            await Task.Delay(LookInterval);
            found = await survey.FindAsync(wanted);
        }
        return found;
    }

    private void Warn(string warning)
    {
        lock (told)
        {
            if (told.Add(warning))
                OnWarning(warning);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogWarning(ILogger logger, string warning);
}
