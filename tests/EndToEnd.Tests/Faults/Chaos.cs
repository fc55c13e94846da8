using Confluent.Kafka;
using LsvStream.EmbeddedBroker;

namespace LsvStream.EndToEnd.Tests.Faults;

/// <summary>
/// Does seeded harm to the roles and to the cluster. Those that follow a kill hit start-up and takeover.
/// </summary>
internal sealed class Chaos(LoopbackBroker cluster, Fleet fleet, Random random)
{
    public const int Brokers = 3;

    private const int Kinds = 10;

    // One fault in this many outlasts the 30 s after which a stall must have raised an alarm.
    private const int LongFaultPeriod = 50;
    private static readonly TimeSpan LongFault = TimeSpan.FromSeconds(34);

    private static readonly string[] Owned = ["lsv.markets", "lsv.currencies", "lsv.models", "lsv.status", "lsv.marks"];
    private static readonly string[] Growing =
        ["lsv.markets", "lsv.models", "lsv.marks", "lsv.trades", "lsv.quotes.fx"];

    private static readonly Refusal[] Refusals =
    [
        new("lsv.marks", TopicRights.Write), new("lsv.quotes.fx", TopicRights.Read),
        new("lsv.models", TopicRights.Read), new("lsv.markets", TopicRights.Write),
        new("lsv.models", TopicRights.Write), new("lsv.trades", TopicRights.Read),
    ];

    /// <summary>One fault, with a lesser one of the brokers on top. Each round of ten has every kind.</summary>
    public async Task<string> StrikeAsync(int number)
    {
        var lesser = Unsettle();
        var role = Any(Fleet.Roles);
        var fault = (number % Kinds) switch
        {
            _ when (number + 1) % LongFaultPeriod == 0 =>
                await RefuseAsync(Refusals[number / LongFaultPeriod % Refusals.Length], LongFault),
            0 => $"{fleet.Kill("ingest")}, {await HangAsync()}",
            1 => Lose(Any(Owned)),
            2 => $"{fleet.Kill("calibrator")}, {FailAnswers()}",
            3 => Grow(Any(Growing)),
            4 => $"{fleet.Kill("publisher")}, {await RefuseAsync(Any(Refusals), Between(1, 3))}",
            5 => await fleet.SuspendAsync(role),
            6 => await OutageAsync(),
            7 => await fleet.AddOrRemoveAsync(role),
            8 => $"{fleet.Kill(role)}, {Lose(Any(Owned))}",
            _ => $"{Compact()}, {await HangAsync()}",
        };
        await Task.Delay(Between(0.2, 1));
        for (var broker = 1; broker <= Brokers; broker++)
            cluster.SetDelay(broker, TimeSpan.Zero);
        return $"{fault}, {lesser}";
    }

    private T Any<T>(T[] choices) => choices[random.Next(choices.Length)];

    private int AnyBroker() => 1 + random.Next(Brokers);

    private TimeSpan Between(double least, double most) =>
        TimeSpan.FromSeconds(least + (most - least) * random.NextDouble());

    private string Lose(string topic)
    {
        if (random.Next(2) == 0 || cluster.Topics.Find(topic) is null)
        {
            cluster.Topics.Delete(topic);
            return $"deleted {topic}";
        }
        cluster.Empty(topic);
        return $"emptied {topic}";
    }

    private string Grow(string topic)
    {
        var partitions = (cluster.Topics.Find(topic)?.Partitions.Length ?? 0) + random.Next(1, 4);
        cluster.Topics.Grow(topic, partitions);
        return $"grew {topic} to {partitions}";
    }

    private string Compact()
    {
        foreach (var topic in cluster.Topics.All.Where(topic => topic.IsCompacted))
            cluster.Topics.Compact(topic.Name);
        return "compacted";
    }

    private string FailAnswers()
    {
        ErrorCode[] kinds = [ErrorCode.RequestTimedOut, ErrorCode.NotLeaderForPartition, ErrorCode.Unknown];
        cluster.Faults.FailNext(ApiKey.ListOffsets, random.GetItems(kinds, 20));
        cluster.Faults.FailNext(ApiKey.Fetch, random.GetItems(kinds, 10));
        cluster.Faults.FailNext(ApiKey.OffsetCommit, ErrorCode.RequestTimedOut, ErrorCode.NotCoordinatorForGroup);
        return "failed answers";
    }

    private async Task<string> RefuseAsync(Refusal refusal, TimeSpan time)
    {
        cluster.Faults.Deny(refusal.Topic, refusal.Right);
        await Task.Delay(time);
        cluster.Faults.Allow(refusal.Topic);
        return $"refused {refusal.Right} of {refusal.Topic} for {time.TotalSeconds:0.0} s";
    }

    private async Task<string> HangAsync()
    {
        var broker = AnyBroker();
        var time = Between(2, 5);
        cluster.SetHung(broker, true);
        await Task.Delay(time);
        cluster.SetHung(broker, false);
        return $"hung a broker for {time.TotalSeconds:0.0} s";
    }

    private async Task<string> OutageAsync()
    {
        int[] brokers = random.Next(3) == 0 ? [AnyBroker()] : [.. Enumerable.Range(1, Brokers)];
        var time = Between(0.5, 4);
        Array.ForEach(brokers, broker => cluster.SetDown(broker, true));
        await Task.Delay(time);
        Array.ForEach(brokers, broker => cluster.SetDown(broker, false));
        return $"{brokers.Length} brokers down for {time.TotalSeconds:0.0} s";
    }

    private string Unsettle()
    {
        switch (random.Next(3))
        {
            case 0:
                // Partitions come and go, so these draws must not disturb the seeded order of the faults.
                var leaders = new Random(random.Next());
                foreach (var log in cluster.Topics.All.SelectMany(topic => topic.Partitions))
                    log.MoveLeader(log.Replicas[leaders.Next(log.Replicas.Length)]);
                return "leaders moved";
            case 1:
                ErrorCode[] kinds =
                [
                    ErrorCode.NotEnoughReplicas, ErrorCode.RequestTimedOut, ErrorCode.NotLeaderForPartition,
                    ErrorCode.Unknown,
                ];
                cluster.Faults.FailNext(ApiKey.Produce, random.GetItems(kinds, 10));
                return "produce errors";
            default:
                cluster.SetDelay(AnyBroker(), Between(0.005, 0.04));
                return "a slow broker";
        }
    }

    private sealed record Refusal(string Topic, TopicRights Right);
}
