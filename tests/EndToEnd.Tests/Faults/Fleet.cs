using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Faults;

/// <summary>Runs each role in processes of its own, and does seeded harm to them.</summary>
internal sealed class Fleet(TestKafka kafka, Random random)
{
    public static readonly string[] Roles = ["ingest", "calibrator", "publisher"];

    private volatile Instance[] running = [.. Roles.Select(role => new Instance(role, kafka.Run("--role", role)))];

    public IEnumerable<LsvProcess> Processes => running.Select(instance => instance.Process);

    public string Logs => string.Join("\n\n", Processes.Select(process => process.Log));

    public string Kill(string role)
    {
        var victim = Remove(role);
        Assert.False(victim.HasExited, victim.Log);
        victim.Kill();
        Add(role);
        return $"killed and replaced one {role}";
    }

    public async Task<string> AddOrRemoveAsync(string role)
    {
        if (CountOf(role) == 1)
        {
            Add(role);
            return $"added one {role}";
        }
        var leaver = Remove(role);
        await leaver.UrlAsync();
        await leaver.StopAsync();
        Assert.True(await leaver.ExitCodeAsync() == 0, leaver.Log);
        return $"stopped one {role}";
    }

    /// <summary>Makes a former owner, which sleeps while another takes its pairs and wakes with work in hand.</summary>
    public async Task<string> SuspendAsync(string role)
    {
        var sleeper = Any(role).Process;
        if (CountOf(role) == 1)
            Add(role);
        sleeper.Signal("STOP");
        await Task.Delay(random.Next(4000, 6000));
        sleeper.Signal("CONT");
        return $"suspended one {role}";
    }

    private int CountOf(string role) => running.Count(instance => instance.Role == role);

    private Instance Any(string role) => random.GetItems(Array.FindAll(running, each => each.Role == role), 1)[0];

    private void Add(string role) => running = [.. running, new(role, kafka.Run("--role", role))];

    private LsvProcess Remove(string role)
    {
        var leaver = Any(role);
        running = Array.FindAll(running, instance => instance != leaver);
        return leaver.Process;
    }

    private sealed record Instance(string Role, LsvProcess Process);
}
