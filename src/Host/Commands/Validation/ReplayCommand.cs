using System.CommandLine;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Engine.Recalibration;
using LsvStream.Host.Cli;

namespace LsvStream.Host.Commands.Validation;

/// <summary><c>lsv replay</c>.</summary>
internal static class ReplayCommand
{
    private const int MostShown = 10;

    public static Command Create()
    {
        var command = new LsvCommand(
            "replay", "Recompute a model from the inputs that it records, and say whether it is identical.",
            "lsv replay model.json");
        var path = new Argument<string>("MODEL")
        {
            Description =
            "A model document, from a file or saved from the models topic."
        };
        var output =
            new Option<string?>("--out") { Description = "Write the recomputed model here.", HelpName = "MODEL" };
        command.Add(path);
        command.Add(output);
        command.SetAction((parse, cancellation) =>
        {
            var published = ModelFile.Read(parse.GetRequiredValue(path));
            var replayed = ModelReplay.Recompute(published, TimeProvider.System, cancellation).Value;
            if (parse.GetValue(output) is { } file)
                ModelFile.Write(file, replayed);
            return Task.FromResult(
                Report(Terminal.Of(parse), published, [.. ModelReplay.Differences(published, replayed)]));
        });
        return command;
    }

    private static int Report(Terminal terminal, ModelDocument published, string[] differences)
    {
        var inputs = published.Start == ModelStart.Cold
            ? "quotes and settings"
            : "quotes, settings, parameters and warm state";
        var subject = $"Model {UserText.Quote(published.ModelId)}, recomputed from its {inputs},";
        terminal.Line(differences.Length == 0
            ? $"{subject} is identical."
            : $"{subject} differs in {differences.Length} of its values:");
        foreach (var difference in differences.Take(MostShown))
            terminal.Line($"  {difference}");
        return differences.Length == 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
