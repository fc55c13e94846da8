using System.CommandLine;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Files;
using LsvStream.Host.Cli;
using LsvStream.Host.Studies;
using LsvStream.Studies.Paper;

namespace LsvStream.Host.Commands.Validation;

/// <summary><c>lsv study</c>: repeats the paper's experiments on the built-in synthetic markets.</summary>
internal static class StudyCommand
{
    public static Command Create()
    {
        var output = new Option<string>("--out")
        {
            Description = "The folder for the tables (CSV) and plots (SVG).",
            HelpName = "FOLDER",
            DefaultValueFactory = _ => "study",
        };
        var quick = new Option<bool>("--quick")
        {
            Description =
            "Fewer particles, steps and paths: seconds in place of minutes."
        };
        var only = TextOption.Choice<StudyKind>("--only", "Run one study in place of all.");
        var command = new LsvCommand(
            "study",
            "Repeat the paper's experiments on the built-in markets, with the paper's parameters whatever --config "
            + "says.",
            "lsv study --quick", "lsv study --only convergence --out results") { output, quick, only };
        command.SetAction((parse, cancellation) =>
        {
            var terminal = Terminal.Of(parse);
            var folder = parse.GetRequiredValue(output);
            var plan = parse.GetValue(quick) ? StudyPlan.Quick : StudyPlan.Full;
            StudyMarket paper = Market("paper", plan, cancellation), stressed = Market("stress", plan, cancellation);

            // A folder that cannot be written should stop the command before the work, not after.
            Directory.CreateDirectory(folder.Length > 0
                ? folder
                : throw new FailureException(Failure.BadInput("--out needs a folder.")));
            foreach (var kind in parse.GetValue(only) is { } one ? [one] : Enum.GetValues<StudyKind>())
            {
                var result = terminal.WithProgress(
                    $"Study {EnumWords<StudyKind>.Of(kind)}", progress => kind.Run(paper, stressed, progress));
                StudyFiles.Write(folder, result);
                foreach (var table in result.Tables.Where(table => !table.IsLong))
                {
                    terminal.Line(table.Title);
                    terminal.Write(table.Rows.Aggregate(new TextTable(table.Columns), (text, row) => text.Add(row)));
                    terminal.Line();
                }
            }
            terminal.Note($"The tables and plots are in {UserText.Quote(folder, 200)}.");
            return Task.FromResult(ExitCode.Done);
        });
        return command;
    }

    public static StudyMarket Market(string name, StudyPlan plan, CancellationToken cancellation)
    {
        var file = $"synthetic-{name}.jsonl";
        var snapshot =
            InputFiles.Read([(file, SampleFiles.Read(file))], new(), TimeProvider.System).Value.Market().Value;
        var settings = SettingsJson.Parse(SampleFiles.Read($"{name}.config.json")).Value;
        return new(snapshot, settings.For(snapshot.Pair), plan, TimeProvider.System, cancellation);
    }
}
