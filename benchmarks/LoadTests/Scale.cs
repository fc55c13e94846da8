using MathNet.Numerics.Statistics;

namespace LsvStream.LoadTests;

/// <summary>Times a tick of every pair at once, for some pairs and for ten times as many.</summary>
internal static class Scale
{
    private const int SettlingModels = 600;
    private const int TimedRounds = 9;

    // Linear, with room for the noise of two medians.
    private const double Limit = 11;

    public static async Task<int> RunAsync(int pairs)
    {
        var few = await MeasureAsync(pairs);
        var many = await MeasureAsync(10 * pairs);
        var verdict = new Verdict();
        verdict.Check(many / few <= Limit, $"ten times the pairs take {many / few:0.0} times as long");
        return verdict.ExitCode;
    }

    private static async Task<double> MeasureAsync(int pairs)
    {
        using var rig = await Rig.StartAsync();
        var market = new ManyPairs(pairs);
        await market.StartAsync(rig);
        List<double> rounds = [];
        for (var round = 0; round < SettlingModels / pairs + TimedRounds; round++)
            rounds.Add((await market.TickAllAsync(rig)).TotalMilliseconds);
        var median = rounds.TakeLast(TimedRounds).Median();
        Verdict.Note($"{market.Names.Length} pairs: {median:0} ms a round, "
            + $"peak memory {rig.Service.Usage.PeakBytes / 1e6:0} MB");
        return median;
    }
}
