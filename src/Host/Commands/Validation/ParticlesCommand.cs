using System.CommandLine;
using LsvStream.Host.Cli;
using LsvStream.Quant.PaperMethod;
using LsvStream.Studies.Paper;

namespace LsvStream.Host.Commands.Validation;

/// <summary><c>lsv particles</c>: the paper's Algorithm 1 on any market, written as a model document.</summary>
internal static class ParticlesCommand
{
    /// <summary>Fewer than <c>verify</c> takes, since each path steps through more than a thousand slices.</summary>
    private const int DefaultPaths = 65_536;

    public static Command Create()
    {
        var defaults = new ParticleOptions();
        var command = new LsvCommand(
            "particles",
            "Calibrate by the paper's own particle method (Algorithm 1), to check the fast path against it.",
            "lsv particles synthetic-paper.jsonl --config paper.config.json --out paper.json",
            "lsv particles synthetic-paper.jsonl --particles 100000 --no-controls --out plain.json");
        var files = InputFileOptions.AddTo(command);
        var output = new Option<string>("--out")
        {
            Description = "Where to write the model.",
            HelpName = "MODEL",
            Required = true
        };
        var count =
            TextOption.Count("--particles", $"How many particles. Default {defaults.Particles}.", 16, 4_000_000);
        var plain = new Option<bool>("--no-controls")
        {
            Description =
            "Turn the control variates off: the plain particle method."
        };
        var steps = TextOption.Count(
            "--steps-per-year", $"Time steps, and slices, a year. Default {defaults.StepsPerYear}.", 4, 500);
        var seed = TextOption.Count("--seed", $"The seed of the particles. Default {defaults.Seed}.", 0, int.MaxValue);
        var deviations = TextOption.Count(
            "--deviations", $"How many ATM deviations a slice reaches on each side. Default {defaults.Deviations}.", 2,
            6);
        var paths = VerifyCommand.PathsOption(DefaultPaths);
        foreach (var option in new Option[] { output, count, plain, steps, seed, deviations, paths })
            command.Add(option);
        command.SetAction((parse, cancellation) =>
        {
            var terminal = Terminal.Of(parse);
            var snapshot = files.ReadMarket(parse);
            var options = new ParticleOptions(
                parse.GetValue(count) ?? defaults.Particles, !parse.GetValue(plain),
                parse.GetValue(steps) ?? defaults.StepsPerYear,
                parse.GetValue(seed) ?? defaults.Seed, parse.GetValue(deviations) ?? defaults.Deviations);
            var calibration =
                new PaperCalibration(snapshot, parse.Settings().For(snapshot.Pair), TimeProvider.System, cancellation);
            var result = terminal.WithProgress("Calibrating", progress =>
                calibration.Run(options, progress, cancellation));
            var pathCount = parse.GetValue(paths) ?? DefaultPaths;
            var fit = terminal.WithProgress(
                "Repricing", progress =>
                    FreshFit.Of(calibration.Draft(result), pathCount, options.Seed, progress, cancellation));
            var model = calibration.Document(options, result, fit);
            ModelFile.Write(parse.GetRequiredValue(output), model);
            VerifyCommand.Print(terminal, fit);
            if (!result.Reductions.IsEmpty)
                PrintReductions(terminal, result, fit);
            foreach (var warning in model.Warnings)
                terminal.Note($"warning: {warning.Message}");
            return Task.FromResult(ExitCode.Done);
        });
        return command;
    }

    private static void PrintReductions(Terminal terminal, ParticleResult result, FreshFit fit)
    {
        static string Text(double factor) => double.IsFinite(factor) ? $"{factor:0.00}" : "-";
        var table = new TextTable("Tenor", "E[V|S]", "X1", "X2");
        foreach (var quote in fit.Quotes.Select(repriced => repriced.Quote).DistinctBy(quote => quote.Time))
        {
            var nearest = result.Reductions.MinBy(reduction => Math.Abs(reduction.Time - quote.Time))!;
            table.Add(quote.Tenor, Text(nearest.ConditionalVariance), Text(nearest.Call), Text(nearest.Digital));
        }
        terminal.Line();
        terminal.Line("Variance reduction factors, the median over strikes:");
        terminal.Write(table);
    }
}
