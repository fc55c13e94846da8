using System.Collections.Immutable;
using System.ComponentModel.DataAnnotations;

namespace LsvStream.Domain.Settings;

/// <summary>How the service reaches Kafka. Client properties have librdkafka's names.</summary>
internal sealed record KafkaSettings
{
    /// <summary>Starts the name of every topic and consumer group.</summary>
    [Required]
    [RegularExpression(
        "[A-Za-z0-9._-]{1,100}", ErrorMessage = "Use 1 to 100 letters, digits, dots, dashes or underscores.")]
    public string TopicPrefix { get; init; } = "lsv";

    /// <summary>Whether start-up creates the topics that are missing.</summary>
    public bool CreateTopics { get; init; } = true;

    /// <summary>Whether compacted topics are given small segments, and judged by them.</summary>
    public bool TuneTopics { get; init; } = true;

    /// <summary>By a topic's name after the prefix, or <c>*</c> for all.</summary>
    public ImmutableDictionary<string, TopicSettings> Topics { get; init; } = [];

    /// <summary>Properties for every client, such as <c>security.protocol</c>.</summary>
    public ImmutableDictionary<string, string> Client { get; init; } = [];

    /// <summary>Properties for consumers only.</summary>
    public ImmutableDictionary<string, string> Consumer { get; init; } = [];

    /// <summary>Properties for producers only.</summary>
    public ImmutableDictionary<string, string> Producer { get; init; } = [];

    /// <summary>A file of <c>name=value</c> lines for every client, such as a mounted secret.</summary>
    public string? ClientFile { get; init; }

    /// <summary>A file that holds an OAuth bearer token, and is read again before the token expires.</summary>
    public string? OauthTokenFile { get; init; }
}
