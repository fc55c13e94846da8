namespace LsvStream.Messaging.Administration;

/// <summary>What the cluster says of a topic that exists.</summary>
/// <param name="Partitions">How many it has.</param>
/// <param name="Replicas">The fewest that any partition has.</param>
/// <param name="Id">New when the topic is made again. Null if the cluster did not tell.</param>
internal sealed record TopicFacts(int Partitions, int Replicas, string? Id);

/// <summary>What is amiss with a topic.</summary>
internal enum TopicFault
{
    Missing,
    WrongPolicy,
    FewPartitions,

    /// <summary>The topic has more partitions than were asked for, as after it has grown.</summary>
    ManyPartitions,
    FewReplicas,
    WrongMinInSync,
    LargeSegments,

    /// <summary>A setting differs from the one in <c>kafka.topics</c>.</summary>
    OtherSetting,

    /// <summary>The cluster would not give the topic's settings.</summary>
    Unreadable,
}

internal sealed record TopicProblem(TopicFault Fault, string Message)
{
    /// <summary>Whether the service loses data or cannot work as asked. Other problems only weaken it.</summary>
    public bool IsGrave => Fault is TopicFault.Missing or TopicFault.WrongPolicy or TopicFault.FewPartitions;
}

/// <summary>What a check found of one topic.</summary>
/// <param name="Design">How it should be.</param>
/// <param name="Facts">Null if it is missing.</param>
/// <param name="Settings">Null if it is missing, or if the cluster would not give them.</param>
internal sealed record TopicReport(
    TopicDesign Design, TopicFacts? Facts, IReadOnlyDictionary<string, string>? Settings)
{
    public string Name => Design.Name;

    public Topic Topic => Design.Topic;

    /// <summary>An optional topic that is missing has none.</summary>
    public List<TopicProblem> Problems => TopicRules.ProblemsOf(this);

    /// <summary>Whether the topic holds state, and is known to forget it.</summary>
    public bool IsUncompactedState => Topic.IsCompacted && Has(TopicFault.WrongPolicy);

    public bool Has(TopicFault fault) => Problems.Exists(problem => problem.Fault == fault);

    public string? Setting(string name) => Settings?.GetValueOrDefault(name);
}
