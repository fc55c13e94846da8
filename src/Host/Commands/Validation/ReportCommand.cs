using System.CommandLine;
using System.Text;
using LsvStream.Domain.Primitives;
using LsvStream.Host.Cli;
using LsvStream.Publisher.Report;

namespace LsvStream.Host.Commands.Validation;

internal static class ReportCommand
{
    public static Command Create()
    {
        var model = new Argument<string>("MODEL") { Description = "A model document." };
        var output = new Option<string>("--out", "-o")
        {
            Description = "The HTML file to write. Default: the model's name with .html.",
            HelpName = "FILE",
        };
        var command = new LsvCommand(
            "report",
            "Write a model's fit, surfaces, curves and parameters as one self-contained HTML file.",
            "lsv report model.json",
            "lsv report model.json --out eurusd.html") { model, output };
        command.SetAction(parse =>
        {
            var source = parse.GetRequiredValue(model);
            var document = ModelFile.Read(source);
            var target = parse.GetValue(output) ?? Path.ChangeExtension(source, ".html");
            if (target.Length > 0 && Path.GetFullPath(target) == Path.GetFullPath(source))
                throw new FailureException(
                    Failure.BadInput("The report would overwrite the model: give --out another name."));
            OutputFile.Write(target, Encoding.UTF8.GetBytes(ModelReport.Write(document)));
            Terminal.Of(parse).Note($"Wrote {UserText.Quote(target, 200)}.");
            return ExitCode.Done;
        });
        return command;
    }
}
