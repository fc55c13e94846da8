using System.CommandLine;
using LsvStream.Host.Cli;
using LsvStream.Studies.Timing;

namespace LsvStream.Host.Commands.Validation;

/// <summary><c>lsv bench</c>.</summary>
internal static class BenchCommand
{
    public static Command Create()
    {
        var command = new LsvCommand(
            "bench", "Time cold and warm calibrations of a market on this machine.",
            "lsv bench synthetic-flat.jsonl --config paper.config.json --json",
            "lsv bench synthetic-paper.jsonl --ticks 1000 --out last.json");
        var files = InputFileOptions.AddTo(command);
        var json = new Option<bool>("--json") { Description = "Print one JSON object in place of the table." };
        var ticks = TextOption.Count("--ticks", "How many ticks to time. Default 300.", 1, 1_000_000);
        var seed = TextOption.Count("--seed", "The seed of the ticks' random walk. Default 1.", 0, int.MaxValue);
        var output =
            new Option<string?>("--out") { Description = "Write the last tick's model here.", HelpName = "MODEL" };
        Array.ForEach<Option>([json, ticks, seed, output], command.Add);
        command.SetAction((parse, cancellation) =>
        {
            var terminal = Terminal.Of(parse);
            var bench = new CalibrationBench(files.ReadMarket(parse), parse.Settings(), TimeProvider.System);
            var result = terminal.WithProgress(
                "Timing", progress =>
                    bench.Run(parse.GetValue(ticks) ?? 300, parse.GetValue(seed) ?? 1, progress, cancellation));
            if (parse.GetValue(output) is { } path)
                ModelFile.Write(path, result.LastModel);
            if (parse.GetValue(json))
                terminal.Line(result.ToJson());
            else
                Print(terminal, result);
            return Task.FromResult(ExitCode.Done);
        });
        return command;
    }

    private static void Print(Terminal terminal, BenchResult result)
    {
        var table = new TextTable("Median ms", "Cold", "Warm");
        foreach (var (stage, cold) in result.ColdStagesMs)
            table.Add(stage, $"{cold:0.00}", $"{result.WarmStagesMs[stage]:0.00}");
        terminal.Write(table.Add("quotes to model", $"{result.ColdMs:0.00}", $"{result.WarmMs:0.00}"));
        terminal.Line($"Over {result.Ticks} ticks: mean {result.WarmMeanMs:0.00} ms, 99th "
            + $"percentile {result.WarmP99Ms:0.00} ms.");
        terminal.Line(
            $"{100 * result.ParticleShare:0.#}% ran the {result.Particles} particles "
            + $"again, {100 * result.ColdShare:0.#}% started cold "
            + $"and {100 * result.DegradedShare:0.#}% were degraded.");
    }
}
