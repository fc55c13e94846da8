using System.CommandLine;
using LsvStream.Domain.Marks;
using LsvStream.Host.Cli;

namespace LsvStream.Host.Commands.Pricing;

/// <summary><c>lsv price</c>: marks trade files on a model file.</summary>
internal static class PriceCommand
{
    public static Command Create()
    {
        var command = new LsvCommand(
            "price",
            "Mark trades on a model, with standard errors, delta and gamma.",
            "lsv price model.json trades.jsonl",
            "lsv price model.json trades.csv fixings.csv --paths 262144 --json");
        var options = new PricingOptions(command);
        command.SetAction((parse, cancellation) =>
        {
            var (model, trades, pricer) = options.Read(parse);
            var terminal = Terminal.Of(parse);
            var marks = terminal.WhileBusy("Pricing", () => pricer.Price(model, trades, cancellation));
            if (options.WantsJson(parse))
            {
                foreach (var mark in marks)
                    terminal.Line(MarkJson.Serialize(mark));
            }
            else
            {
                var table =
                    new TextTable("Trade", "Product", "State", "Value", "Currency", "Std error", "Delta", "Gamma");
                foreach (var (mark, trade) in marks.Zip(trades))
                {
                    string Amount(double? amount) => MarkText.Amount(amount, trade.Notional);
                    table.Add(
                        mark.TradeId, mark.Product, MarkText.State(mark), Amount(mark.Value), mark.Currency.Code,
                        Amount(mark.StandardError), Amount(mark.Delta), Amount(mark.Gamma));
                }
                terminal.Write(table);
            }
            return Task.FromResult(MarkText.Report(terminal, marks));
        });
        return command;
    }
}
