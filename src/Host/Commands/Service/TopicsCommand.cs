using System.CommandLine;
using LsvStream.Host.Cli;
using LsvStream.Host.Hosting;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;

namespace LsvStream.Host.Commands.Service;

internal static class TopicsCommand
{
    public static Command Create()
    {
        var check = new Option<bool>("--check") { Description = "Create nothing." };
        var partitions = TextOption.Count(
            "--partitions", $"The partitions of the markets and models topics. Default: {Topics.PairPartitions} for new ones.", 1, 1024);
        var replication = TextOption.Count("--replication-factor", "The replicas of new topics. Default: the broker's.", 1, 16);
        var command = new LsvCommand(
            "topics", "Create the topics that are missing, and check them all. Exits with 1 if one is wrong.",
            "lsv topics --bootstrap kafka:9092 --replication-factor 3", "lsv topics --bootstrap kafka:9092 --check");
        var broker = new BrokerOptions(command);
        foreach (var option in new Option[] { check, partitions, replication })
            command.Add(option);
        command.SetAction((parse, cancel) =>
        {
            var settings = parse.Settings().Kafka with { CreateTopics = !parse.GetValue(check) };
            return broker.UseAsync(parse, settings, async cluster =>
            {
                var admin = new TopicAdmin(cluster);
                await admin.EnsureAsync(parse.GetValue(partitions), (short?)parse.GetValue(replication));
                var reports = await admin.CheckAsync(parse.GetValue(partitions));
                Print(Terminal.Of(parse), reports, cluster.IsEmbedded);
                return reports.TrueForAll(report => report.Problem is null) ? ExitCode.Done : ExitCode.Failed;
            }, cancel);
        });
        return command;
    }

    private static void Print(Terminal terminal, List<TopicReport> reports, bool isEmbedded)
    {
        var table = new TextTable("Topic", "Partitions", "Cleanup", "State");
        foreach (var report in reports)
            table.Add(report.Name, $"{report.Partitions}", report.CleanupPolicy ?? "-", report.Problem ?? "ok");
        terminal.Write(table);
        if (isEmbedded)
            terminal.Note("note: this is the embedded broker, which has no cleanup policy to check.");
    }
}
