using System.Diagnostics;
using System.Text.Json;
using LsvStream.Domain.Quotes;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.Files;
using LsvStream.Studies.Timing;
using MathNet.Numerics.Statistics;

namespace LsvStream.LoadTests;

/// <summary>Moves the spot and every vol, and times the model's return, one tick at a time.</summary>
internal static class Latency
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    public static async Task<int> RunAsync(string file, int ticks)
    {
        var market = InputFiles.Read([file], new FileHints(), TimeProvider.System).Value.Market().Value;
        var warmMs = await BenchAsync(file);
        using var rig = await Rig.StartAsync();
        await rig.SendAsync(market.Quotes);
        rig.ModelAfter($"{market.Pair}", 0);

        var walk = new MarketWalk(market.Quotes, seed: 1);
        List<double> total = [], calibrating = [];
        var bytes = 0;
        for (var tick = -ticks; tick < ticks; tick++)
        {
            var message = QuoteJson.Serialize(walk.Next().RemoveAll(quote => quote is not (FxSpotQuote or FxVolQuote)));
            var sentAt = Stopwatch.GetTimestamp();
            var sending = rig.Wire.SendBytesAsync("quotes.fx", $"{market.Pair}", message);
            var (arrivedAt, model) = rig.ModelAfter($"{market.Pair}", sentAt);
            var stages = model.Json.GetProperty("provenance").GetProperty("stages").EnumerateArray();
            if (tick >= 0)
            {
                total.Add(Stopwatch.GetElapsedTime(sentAt, arrivedAt).TotalMilliseconds);
                calibrating.Add(stages.Sum(stage => stage.GetProperty("milliseconds").GetDouble()));
            }
            bytes = model.Bytes!.Length;
            await Task.WhenAll(sending, Task.Delay(Pause));
        }

        var verdict = new Verdict();
        var limit = 2 * warmMs + 10;
        verdict.Check(total.Median() < limit,
            $"quote to model: {Verdict.Spread(total)} (limit on the median {limit:0.0} ms, warmMs {warmMs:0.0})");
        Verdict.Note($"of which calibration: {Verdict.Spread(calibrating)}");
        var rest = total.Zip(calibrating, (all, part) => all - part).ToList();
        Verdict.Note($"and all else: {Verdict.Spread(rest)}; a model is {bytes / 1000} kB");
        await Task.Delay(TimeSpan.FromSeconds(2));
        var before = rig.Service.Usage.Cpu;
        await Task.Delay(TimeSpan.FromSeconds(5));
        Verdict.Note($"idle afterwards: {(rig.Service.Usage.Cpu - before).TotalSeconds / 5:0.0%} of a core");
        return verdict.ExitCode;
    }

    private static async Task<double> BenchAsync(string file)
    {
        using var bench = new LsvProcess(["bench", file, "--json"]);
        return await bench.ExitCodeAsync() == 0
            ? JsonSerializer.Deserialize<JsonElement>(bench.Output).GetProperty("warmMs").GetDouble()
            : throw new InvalidOperationException(bench.Log);
    }
}
