using Confluent.Kafka;
using LsvStream.Messaging.Client;
using static LsvStream.Messaging.Administration.TopicDesign;

namespace LsvStream.Messaging.Administration;

/// <summary>What came of one of a topic's problems.</summary>
internal sealed record Repair(string Topic, bool IsMended, string Account);

/// <summary>Mends a topic in place, and never touches its records.</summary>
internal sealed class TopicRepair(KafkaCluster cluster)
{
    private readonly TopicChanges changes = new(cluster);

    /// <summary>Each fault has a call of its own, so that a refusal of one leaves the others mended.</summary>
    public async Task<List<Repair>> MendAsync(TopicReport report)
    {
        List<Repair> repairs = [];
        foreach (var fault in report.Problems.Select(problem => problem.Fault).Distinct())
            repairs.Add(await MendAsync(report, fault));
        return repairs;
    }

    private static Repair Left(TopicReport report, string why) => new(report.Name, IsMended: false, why);

    private static Repair Outcome(TopicReport report, Error answer, string change) => answer.IsError
        ? Left(report, $"Kafka refused to {change}: {answer.Reason}")
        : new(report.Name, IsMended: true, change);

    private async Task<Repair> MendAsync(TopicReport report, TopicFault fault) => fault switch
    {
        TopicFault.WrongPolicy => await MendPolicyAsync(report),
        TopicFault.FewPartitions => await GrowAsync(report, report.Design.Partitions),
        TopicFault.ManyPartitions => Left(
            report, $"a topic cannot shrink from {report.Facts!.Partitions} partitions; ask for as many"),
        TopicFault.WrongMinInSync => await MendInSyncAsync(report, report.Facts!.Replicas),
        TopicFault.LargeSegments => await TuneAsync(report),
        TopicFault.OtherSetting => await SetAsync(report, report.Design.Essentials.Remove(CleanupPolicy)),
        TopicFault.FewReplicas => Left(
            report, $"replicas are added by Kafka's kafka-reassign-partitions; it needs {report.Design.Replicas}"),
        TopicFault.Unreadable => Left(report, "its settings cannot be read without the right DescribeConfigs"),
        _ => Left(report, "it could not be made"),
    };

    private async Task<Repair> MendPolicyAsync(TopicReport report)
    {
        var repair = await SetAsync(report, [new(CleanupPolicy, report.Design.Essentials[CleanupPolicy])]);
        var isSentByUsers = report.Topic == Topics.Trades || report.Topic == Topics.Fixings;
        return repair.IsMended && isSentByUsers
            ? repair with { Account = $"{repair.Account}. What retention has deleted is gone: send that again" }
            : repair;
    }

    private async Task<Repair> GrowAsync(TopicReport report, int partitions) =>
        Outcome(report, await changes.GrowAsync(report.Name, partitions), $"grow to {partitions} partitions");

    private async Task<Repair> MendInSyncAsync(TopicReport report, int replicas) =>
        report.Design.Essentials.ContainsKey(MinInSync)
            ? Left(report, $"kafka.topics asks for a {MinInSync} that {replicas} replicas cannot give")
            : await SetAsync(report, [new(MinInSync, $"{(replicas >= SafeReplicas ? SafeInSync : 1)}")]);

    private async Task<Repair> TuneAsync(TopicReport report)
    {
        var repair = await SetAsync(report, report.Design.Tuning);
        const string advice = "Give a size that it takes in kafka.topics, or set kafka.tuneTopics to false";
        return repair.IsMended ? repair : repair with { Account = $"{repair.Account.TrimEnd('.')}. {advice}" };
    }

    private async Task<Repair> SetAsync(TopicReport report, IEnumerable<KeyValuePair<string, string>> settings)
    {
        var words = settings.Select(setting => $"{setting.Key}={setting.Value}").Order(StringComparer.Ordinal);
        return Outcome(report, await changes.SetAsync(report.Name, settings), $"set {string.Join(", ", words)}");
    }
}
