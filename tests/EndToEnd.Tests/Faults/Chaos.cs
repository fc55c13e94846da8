using Confluent.Kafka;
using LsvStream.EmbeddedBroker;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.Messaging;

namespace LsvStream.EndToEnd.Tests.Faults;

/// <summary>Runs each role in processes of its own, and does seeded harm to them and to the brokers.</summary>
internal sealed class Chaos(TestKafka kafka, int seed)
{
    public const int Brokers = 3;

    private static readonly string[] Roles = ["ingest", "calibrator", "publisher"];

    private readonly Random random = new(seed);
    private readonly List<(string Role, LsvProcess Process)> running =
        [.. Roles.Select(role => (role, kafka.Run("--role", role)))];

    public IEnumerable<LsvProcess> Processes => running.Select(instance => instance.Process);

    public string Logs => string.Join("\n\n", Processes.Select(process => process.Log));

    private LoopbackBroker Cluster => kafka.Embedded!;

    /// <summary>One kill, outage or rebalance, with a lesser fault of the brokers on top. Each round of six has every kind.</summary>
    public async Task<string> StrikeAsync(int number)
    {
        var lesser = Unsettle();
        var role = Roles[random.Next(Roles.Length)];
        var fault = (number % 6) switch
        {
            0 => Kill("calibrator"),
            1 => await OutageAsync(),
            2 => Kill("ingest"),
            3 => await AddOrRemoveAsync(role),
            4 => Kill("publisher"),
            _ => await SuspendAsync(role),
        };
        await Task.Delay(random.Next(300, 2000));
        for (var broker = 1; broker <= Brokers; broker++)
            Cluster.SetDelay(broker, TimeSpan.Zero);
        return $"{fault}, {lesser}";
    }

    private (string Role, LsvProcess Process) Any(string role) =>
        random.GetItems(running.FindAll(instance => instance.Role == role).ToArray(), 1)[0];

    private void Add(string role) => running.Add((role, kafka.Run("--role", role)));

    private string Kill(string role)
    {
        var victim = Any(role);
        Assert.False(victim.Process.HasExited, victim.Process.Log);
        running.Remove(victim);
        victim.Process.Kill();
        Add(role);
        return $"killed and replaced one {role}";
    }

    private async Task<string> AddOrRemoveAsync(string role)
    {
        if (running.Count(instance => instance.Role == role) == 1)
        {
            Add(role);
            return $"added one {role}";
        }
        var leaver = Any(role);
        running.Remove(leaver);
        await leaver.Process.UrlAsync();
        leaver.Process.Signal("TERM");
        Assert.True(await leaver.Process.ExitCodeAsync() == 0, leaver.Process.Log);
        return $"stopped one {role}";
    }

    /// <summary>Makes a former owner: it sleeps through its session while another takes its pairs, then wakes with work in hand.</summary>
    private async Task<string> SuspendAsync(string role)
    {
        var sleeper = Any(role).Process;
        if (running.Count(instance => instance.Role == role) == 1)
            Add(role);
        sleeper.Signal("STOP");
        await Task.Delay(random.Next(6000, 9000));
        sleeper.Signal("CONT");
        return $"suspended one {role}";
    }

    private async Task<string> OutageAsync()
    {
        int[] brokers = random.Next(3) == 0 ? [1 + random.Next(Brokers)] : [.. Enumerable.Range(1, Brokers)];
        var milliseconds = random.Next(500, 5000);
        Array.ForEach(brokers, broker => kafka.Embedded!.SetDown(broker, true));
        await Task.Delay(milliseconds);
        Array.ForEach(brokers, broker => kafka.Embedded!.SetDown(broker, false));
        return $"{brokers.Length} brokers down for {milliseconds} ms";
    }

    private string Unsettle()
    {
        switch (random.Next(3))
        {
            case 0:
                foreach (var topic in Topics.All)
                {
                    for (var partition = 0; partition < topic.Partitions; partition++)
                        Cluster.Topics.MoveLeader($"lsv.{topic.Suffix}", partition, 1 + random.Next(Brokers));
                }
                return "leaders moved";
            case 1:
                ErrorCode[] kinds =
                    [ErrorCode.NotEnoughReplicas, ErrorCode.RequestTimedOut, ErrorCode.NotLeaderForPartition, ErrorCode.Unknown];
                Cluster.Faults.FailNext(ApiKey.Produce, random.GetItems(kinds, 20));
                return "produce errors";
            default:
                Cluster.SetDelay(1 + random.Next(Brokers), TimeSpan.FromMilliseconds(random.Next(5, 40)));
                return "a slow broker";
        }
    }
}
