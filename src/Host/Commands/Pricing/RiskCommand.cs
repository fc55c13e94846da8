using System.CommandLine;
using LsvStream.Domain.Risk;
using LsvStream.Engine;
using LsvStream.Engine.Risk;
using LsvStream.Host.Cli;

namespace LsvStream.Host.Commands.Pricing;

/// <summary><c>lsv risk</c>: sensitivities through recalibration, and the three models side by side.</summary>
internal static class RiskCommand
{
    public static Command Create()
    {
        var command = new LsvCommand(
            "risk",
            "Give the risk of each trade and of all: vols by expiry, rates, a spot ladder and barrier gaps.",
            "lsv risk model.json trades.jsonl",
            "lsv risk model.json trades.jsonl --json",
            "lsv risk model.json trades.jsonl --report --no-models");
        var options = new PricingOptions(command);
        var whole =
            new Option<bool>("--report") { Description = "Print one JSON object, with the total and each trade." };
        var noModels = new Option<bool>("--no-models")
        {
            Description = "Leave out the values under the other two models, which cost a cold start each.",
        };
        command.Add(whole);
        command.Add(noModels);
        command.SetAction((parse, cancellation) =>
        {
            var (model, trades, pricer) = options.Read(parse);
            var terminal = Terminal.Of(parse);
            var asked = new RiskOptions { Pricer = pricer, CompareModels = !parse.GetValue(noModels) };
            var report = terminal.WithProgress(
                "Recalibrating",
                progress =>
                    ModelCalibrator.Risk(model, trades, asked with { Progress = progress }, cancellation)).Value;
            if (parse.GetValue(whole))
            {
                terminal.Line(RiskJson.Serialize(report));
            }
            else if (options.WantsJson(parse))
            {
                foreach (var risk in report.Trades)
                    terminal.Line(RiskJson.Serialize(risk));
            }
            else
            {
                new RiskTables(terminal, report).Print();
            }
            foreach (var warning in report.Warnings)
                terminal.Note($"warning: {warning}");
            return Task.FromResult(MarkText.Report(terminal, [.. report.Trades.Select(risk => risk.Mark)]));
        });
        return command;
    }
}
