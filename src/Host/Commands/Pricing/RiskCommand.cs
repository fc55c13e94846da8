using System.CommandLine;
using LsvStream.Domain.Trades;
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
            "Give each trade's vega by expiry and rate sensitivities by recalibrating, and its value under each model.",
            "lsv risk model.json trades.jsonl", "lsv risk model.json trades.jsonl --json");
        var options = new PricingOptions(command);
        command.SetAction((parse, cancellation) =>
        {
            var (model, trades, pricer) = options.Read(parse);
            var terminal = Terminal.Of(parse);
            var report = terminal.WithProgress(
                "Recalibrating", progress => BookRisk.Of(model, trades, pricer, TimeProvider.System, progress, cancellation)).Value;
            if (options.WantsJson(parse))
            {
                foreach (var risk in report.Trades)
                    terminal.Line(risk.ToJson());
            }
            else
            {
                Print(terminal, [.. trades.Zip(report.Trades)]);
            }
            foreach (var warning in report.Warnings)
                terminal.Note($"warning: {warning}");
            return Task.FromResult(MarkText.Report(terminal, [.. report.Trades.Select(risk => risk.Mark)]));
        });
        return command;
    }

    private static void Print(Terminal terminal, (Trade Trade, TradeRisk Risk)[] book)
    {
        void Table(string title, Func<TradeRisk, IEnumerable<Sensitivity>> figures)
        {
            var table = new TextTable(["Trade", "Currency", .. figures(book[0].Risk).Select(figure => figure.Name)]);
            foreach (var (trade, risk) in book)
            {
                var amounts = figures(risk).Select(figure => MarkText.Amount(figure.Value, trade.Notional));
                table.Add([trade.Id, risk.Mark.Currency.Code, .. amounts]);
            }
            terminal.Line(title);
            terminal.Write(table);
        }

        var hasCarry = book.Any(entry => entry.Risk.Carry is not null);
        Table("Value under each model", risk =>
        [
            .. risk.Models.Zip(["Local vol", "LSV", "Hybrid"], (value, name) => new Sensitivity(name, value.Value)),
            new("Std error", risk.Models.Max(value => value.StandardError)),
        ]);
        terminal.Line();
        Table("Vega, for one vol point", risk =>
            [.. risk.Vega, new("Total", risk.Vega.Aggregate((double?)0, (total, vega) => total + vega.Value))]);
        terminal.Line();
        Table("Rates, for one basis point", risk => hasCarry ? [.. risk.Rates, new("Carry", risk.Carry)] : risk.Rates);
    }
}
