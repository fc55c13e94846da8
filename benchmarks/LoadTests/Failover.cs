using System.Diagnostics;

namespace LsvStream.LoadTests;

/// <summary>
/// Kills the whole service, starts another, and times it until a tick sent after the kill has its models.
/// </summary>
internal static class Failover
{
    private const int Kills = 5;

    public static async Task<int> RunAsync()
    {
        using var rig = await Rig.StartAsync();
        var market = new ManyPairs(3);
        var verdict = new Verdict();
        await market.StartAsync(rig);
        for (var kill = 0; kill < Kills; kill++)
        {
            var clock = Stopwatch.StartNew();
            rig.KillAndReplaceService();
            await market.TickAllAsync(rig);
            var starts = market.Names.Select(pair => rig.Latest(pair)!.Model.Text("start")).ToList();
            verdict.Check(
                clock.Elapsed.TotalSeconds < 15 && starts.TrueForAll(start => start == "warm"),
                $"every pair had a model {clock.Elapsed.TotalSeconds:0.0} s after the kill: "
                + $"{string.Join(", ", starts)}");
        }
        return verdict.ExitCode;
    }
}
