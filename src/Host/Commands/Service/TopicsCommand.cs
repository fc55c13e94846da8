using System.CommandLine;
using System.Globalization;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Host.Cli;
using LsvStream.Host.Hosting;
using LsvStream.Messaging;
using LsvStream.Messaging.Administration;
using LsvStream.Messaging.Client;

namespace LsvStream.Host.Commands.Service;

internal static class TopicsCommand
{
    private const double BytesPerMebibyte = 1 << 20;

    // Brokers show a change a moment after the controller has taken it. This allows five seconds.
    private const int MaxLooks = 25;
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(200);

    public static Command Create()
    {
        var check = new Option<bool>("--check") { Description = "Change nothing, and fail for any problem." };
        var repair = new Option<bool>("--repair") { Description = "Also mend the topics that exist, in place." };
        var partitions = TextOption.Count(
            "--partitions",
            $"The partitions of the markets and models topics. Default: {Topics.PairPartitions} for new ones.",
            1, TopicSettings.MaxPartitions);
        var replicas = TextOption.Count(
            "--replication-factor",
            "The replicas of each topic. Default: 3 with three brokers or more, and else the broker's.",
            1, TopicSettings.MaxReplicas);
        var command = new LsvCommand(
            "topics", "Create the topics that are missing, and check them all. Exits with 1 if one is wrong.",
            "lsv topics --bootstrap kafka:9092", "lsv topics --bootstrap kafka:9092 --check",
            "lsv topics --bootstrap kafka:9092 --repair");
        var broker = new BrokerOptions(command);
        foreach (var option in new Option[] { check, repair, partitions, replicas })
            command.Add(option);
        command.SetAction((parse, cancel) =>
        {
            var isChecking = parse.GetValue(check);
            var isRepairing = parse.GetValue(repair);
            if (isChecking && isRepairing)
                throw new FailureException(Failure.BadInput("--check changes nothing, so leave out it or --repair."));
            var terminal = Terminal.Of(parse);
            var settings = parse.Settings().Kafka with { CreateTopics = !isChecking };
            return broker.UseAsync(parse, settings, async cluster =>
            {
                var admin = new TopicAdmin(cluster, new(parse.GetValue(partitions), parse.GetValue(replicas)))
                {
                    OnWarning = warning => terminal.Note($"warning: {warning}"),
                };
                if (await admin.EnsureAsync() is { } shortfall && !isChecking)
                    terminal.Note($"error: {shortfall}.");
                var reports = await admin.CheckAsync();
                if (isRepairing)
                    reports = await RepairAsync(cluster, admin, reports, terminal);
                Print(terminal, reports, isRepairing);
                // A deployment waits on the plain command, and must not be held up by a topic that works.
                var problems = reports.SelectMany(report => report.Problems);
                return problems.Any(problem => problem.IsGrave || isChecking || isRepairing)
                    ? ExitCode.Failed
                    : ExitCode.Done;
            }, cancel);
        });
        return command;
    }

    /// <summary>Gives the topics as they are afterwards.</summary>
    private static async Task<List<TopicReport>> RepairAsync(
        KafkaCluster cluster, TopicAdmin admin, List<TopicReport> reports, Terminal terminal)
    {
        var repairs = (await Task.WhenAll(reports.Select(new TopicRepair(cluster).MendAsync))).SelectMany(all => all);
        var left = 0;
        foreach (var repair in repairs)
        {
            terminal.Line($"{(repair.IsMended ? "Mended" : "Cannot mend")} {repair.Topic}: {repair.Account}");
            left += repair.IsMended ? 0 : 1;
        }
        for (var look = 1; ; look++)
        {
            reports = await admin.CheckAsync();
            if (look == MaxLooks || reports.Sum(report => report.Problems.DistinctBy(p => p.Fault).Count()) <= left)
                return reports;
            await Task.Delay(LookInterval);
        }
    }

    private static void Print(Terminal terminal, List<TopicReport> reports, bool hasRepaired)
    {
        var table = new TextTable("Topic", "Partitions", "Cleanup", "Replicas", "Min in sync", "Segment", "State");
        foreach (var report in reports)
        {
            table.Add(
                report.Name,
                $"{report.Facts?.Partitions ?? 0}",
                report.Setting(TopicDesign.CleanupPolicy) ?? "-",
                $"{report.Facts?.Replicas ?? 0}",
                report.Setting(TopicDesign.MinInSync) ?? "-",
                SegmentOf(report),
                StateOf(report));
        }
        terminal.Write(table);
        if (!hasRepaired && reports.Exists(report => report is { Facts: not null, Problems.Count: > 0 }))
            terminal.Note("note: `lsv topics --repair` mends what can be mended in place.");
    }

    private static string SegmentOf(TopicReport report) =>
        long.TryParse(report.Setting(TopicDesign.SegmentBytes), CultureInfo.InvariantCulture, out var bytes)
            ? $"{bytes / BytesPerMebibyte:0.#} MiB"
            : "-";

    private static string StateOf(TopicReport report) => report switch
    {
        { Problems: [_, ..] problems } => string.Join("; ", problems.Select(problem => problem.Message)),
        { Facts: null } => $"absent, which turns off {report.Topic.OptionalFeature}",
        _ => "ok",
    };
}
