using System.CommandLine;
using LsvStream.Domain.Primitives;
using LsvStream.Files;
using LsvStream.Host.Cli;

namespace LsvStream.Host.Commands.Calibration;

/// <summary><c>lsv samples</c>: writes out the files that are built into the program.</summary>
internal static class SamplesCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The folder to write to. It is made if need be." };
        var force = new Option<bool>("--force") { Description = "Replace files that have been changed." };
        var command = new LsvCommand(
            "samples", "Write out sample quote, trade and settings files to start from.", "lsv samples my-markets");
        command.Add(folder);
        command.Add(force);
        command.SetAction(parse => Write(parse.GetRequiredValue(folder), parse.GetValue(force), Terminal.Of(parse)));
        return command;
    }

    private static int Write(string folder, bool force, Terminal terminal)
    {
        var files = SampleFiles.Names.Select(name =>
            (Path: Path.Combine(folder, name), Content: SampleFiles.Read(name))).ToList();
        var changed = files.Where(file =>
            File.Exists(file.Path) && !File.ReadAllBytes(file.Path).SequenceEqual(file.Content))
            .Select(file => SourceFile.Name(file.Path)).ToList();
        if (changed.Count > 0 && !force)
            throw new FailureException(Failure.BadInput(
                $"This would replace {string.Join(", ", changed)}. Choose another folder, or add --force."));
        foreach (var (path, content) in files)
        {
            OutputFile.Write(path, content);
            terminal.Line(path);
        }
        terminal.Note("Next, in that folder: lsv calibrate synthetic-paper.jsonl --out model.json");
        return ExitCode.Done;
    }
}
