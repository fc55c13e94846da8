using System.Globalization;
using static LsvStream.Messaging.Administration.TopicDesign;

namespace LsvStream.Messaging.Administration;

/// <summary>Judges a topic against its design.</summary>
internal static class TopicRules
{
    /// <summary>A restore may read a whole segment of each partition. This admits what managed services ask.</summary>
    private const long MaxSegmentBytes = 128 << 20;

    public static List<TopicProblem> ProblemsOf(TopicReport report)
    {
        if (report.Facts is not { } facts)
            return report.Topic.IsOptional ? [] : [new(TopicFault.Missing, "it does not exist, or may not be seen")];
        TopicProblem?[] problems =
        [
            Policy(report), Partitions(report.Design, facts), Replicas(report.Design, facts), InSync(report, facts),
            Segments(report), .. OwnSettings(report),
        ];
        return [.. problems.OfType<TopicProblem>()];
    }

    private static TopicProblem? Policy(TopicReport report)
    {
        var wanted = report.Design.Essentials[CleanupPolicy];
        if (report.Setting(CleanupPolicy) is not { } policy)
            return new(TopicFault.Unreadable, "its settings could not be read, which takes the right DescribeConfigs");
        var loss = report.Topic.IsCompacted ? "a quiet key's last value" : "messages that share a key";
        return policy == wanted
            ? null
            : new(TopicFault.WrongPolicy, $"{CleanupPolicy} is {policy}, not {wanted}, so {loss} will be lost");
    }

    private static TopicProblem? Partitions(TopicDesign design, TopicFacts facts) => design.AskedPartitions switch
    {
        { } asked when facts.Partitions != asked => new(
            facts.Partitions < asked ? TopicFault.FewPartitions : TopicFault.ManyPartitions,
            $"it has {facts.Partitions} partitions, not {asked}"),
        null when design.IsSharedByPair && facts.Partitions == 1 =>
            new(TopicFault.FewPartitions, "it has one partition, so one instance does all the work"),
        _ => null,
    };

    private static TopicProblem? Replicas(TopicDesign design, TopicFacts facts) => facts.Replicas < design.Replicas
        ? new(TopicFault.FewReplicas, $"it has {facts.Replicas} of {design.Replicas} replicas")
        : null;

    private static TopicProblem? InSync(TopicReport report, TopicFacts facts)
    {
        if (Number(report, MinInSync) is not { } least)
            return null;
        var isOurs = !report.Design.Essentials.ContainsKey(MinInSync);
        var danger = least switch
        {
            _ when least > facts.Replicas => "more than its replicas",
            _ when isOurs && facts.Replicas >= SafeReplicas && least < SafeInSync =>
                "so one broker's failure can lose acknowledged writes",
            _ when isOurs && facts.Replicas >= SafeReplicas && least == facts.Replicas =>
                "so one broker's failure stops all writes",
            _ => null,
        };
        return danger is null ? null : new(TopicFault.WrongMinInSync, $"{MinInSync} is {least}, {danger}");
    }

    private static TopicProblem? Segments(TopicReport report) =>
        report.Design.Tuning.ContainsKey(SegmentBytes) && Number(report, SegmentBytes) is > MaxSegmentBytes and var size
            ? new(TopicFault.LargeSegments, $"{SegmentBytes} is {size}, so compaction is late and restores are slow")
            : null;

    private static IEnumerable<TopicProblem> OwnSettings(TopicReport report) =>
        from wanted in report.Design.Essentials.Remove(CleanupPolicy).OrderBy(each => each.Key, StringComparer.Ordinal)
        let actual = report.Setting(wanted.Key)
        where report.Settings is not null && actual != wanted.Value
        select new TopicProblem(TopicFault.OtherSetting, $"{wanted.Key} is {actual ?? "not set"}, not {wanted.Value}");

    private static long? Number(TopicReport report, string setting) =>
        long.TryParse(report.Setting(setting), CultureInfo.InvariantCulture, out var number) ? number : null;
}
