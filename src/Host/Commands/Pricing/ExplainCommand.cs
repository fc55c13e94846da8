using System.CommandLine;
using LsvStream.Domain.Explain;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;
using LsvStream.Engine.Explain;
using LsvStream.Host.Cli;

namespace LsvStream.Host.Commands.Pricing;

/// <summary><c>lsv explain</c>: splits the change in trades' values between two models by its causes.</summary>
internal static class ExplainCommand
{
    public static Command Create()
    {
        var command = new LsvCommand(
            "explain",
            "Split the move between two models into time, spot, vols, rates, parameters and the rest.",
            "lsv explain monday.json tuesday.json trades.jsonl",
            "lsv explain monday.json tuesday.json trades.csv fixings.csv --json");
        var earlier = new Argument<string>("BEFORE") { Description = "The earlier model document." };
        command.Add(earlier);
        var options = new PricingOptions(
            command,
            new("AFTER") { Description = "The later model document." },
            "Print one JSON object, with the total and each trade.");
        command.SetAction((parse, cancellation) =>
        {
            var before = ModelFile.Read(parse.GetRequiredValue(earlier));
            var (after, trades, pricer) = options.Read(parse);
            var terminal = Terminal.Of(parse);
            var explainer = new MoveExplainer(before, after, pricer, cancellation);
            var report = terminal.WhileBusy("Recalibrating", () => explainer.Explain(trades)).Value;
            if (options.WantsJson(parse))
                terminal.Line(report.ToJson());
            else
                Print(terminal, report, trades);
            return Task.FromResult(Conclude(terminal, report));
        });
        return command;
    }

    private static void Print(Terminal terminal, MoveReport report, IReadOnlyList<Trade> trades)
    {
        terminal.Line(
            $"{report.Pair} from {report.From.AsOf:u} at {report.From.Spot} to {report.To.AsOf:u} at {report.To.Spot}");
        var table = new TextTable(
            "Trade", "Currency", "Before", "After", "Cash", "Change",
            "Time", "Spot", "Vols", "Rates", "Parameters", "Rest", "Event");
        foreach (var (moved, trade) in report.Trades.Zip(trades))
            table.Add([moved.TradeId, moved.Currency.Code, .. Amounts(moved.Move, trade.Notional), Event(moved)]);
        var largest = trades.Max(trade => Math.Abs(trade.Notional));
        table.Add(["All", report.Currency.Code, .. Amounts(report.Total, largest)]);
        terminal.Write(table);
    }

    private static IEnumerable<string> Amounts(Move? move, double notional)
    {
        double?[] amounts =
        [
            move?.Before, move?.After, move?.Cash, move?.Change,
            move?.Time, move?.Spot, move?.Vols, move?.Rates, move?.Parameters, move?.Rest,
        ];
        return amounts.Select(amount => MarkText.Amount(amount, notional));
    }

    private static string Event(TradeMove trade) =>
        trade.Error is not null ? "error"
        : trade.StateAfter is { } state && state != trade.StateBefore ? EnumWords<TradeState>.Of(state)
        : "";

    /// <summary>Prints the warnings and errors, and gives the exit code.</summary>
    private static int Conclude(Terminal terminal, MoveReport report)
    {
        foreach (var warning in report.Warnings)
            terminal.Note($"warning: {warning}");
        foreach (var trade in report.Trades.Where(trade => trade.Error is not null))
            terminal.Note($"error: {UserText.Quote(trade.TradeId)}: {trade.Error!.Message}");
        return report.Explained > 0 ? ExitCode.Done
            : report.Trades.All(trade => trade.Error!.Kind == FailureKind.CalculationFailed) ? ExitCode.NoModel
            : ExitCode.BadInput;
    }
}
