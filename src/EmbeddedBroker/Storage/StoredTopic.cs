using System.Collections.Immutable;
using System.Globalization;

namespace LsvStream.EmbeddedBroker.Storage;

/// <summary>A topic as it stands.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Id">New each time that a topic of this name is made.</param>
/// <param name="Settings">Those that were given, without the defaults.</param>
/// <param name="Partitions">Its logs.</param>
internal sealed record StoredTopic(
    string Name, Guid Id, ImmutableDictionary<string, string> Settings, ImmutableArray<PartitionLog> Partitions)
{
    public bool IsCompacted => Setting(TopicConfigs.CleanupPolicy).Contains("compact", StringComparison.Ordinal);

    public string Setting(string name) => Settings.GetValueOrDefault(name) ?? TopicConfigs.Defaults[name];

    public long Number(string name) => long.Parse(Setting(name), CultureInfo.InvariantCulture);
}
