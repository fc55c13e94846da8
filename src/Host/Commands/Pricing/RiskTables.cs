using System.Globalization;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Risk;
using LsvStream.Host.Cli;

namespace LsvStream.Host.Commands.Pricing;

/// <summary>Prints a risk report as tables, with a row for each trade and one for all.</summary>
internal sealed class RiskTables(Terminal terminal, RiskReport report)
{
    private static readonly string[] ModelNames = ["Local vol", "LSV", "Hybrid"];

    private readonly Row[] trades =
    [
        .. report.Trades.Select(risk => new Row(risk.Mark.TradeId, risk.Mark.Currency, risk.Mark.Notional ?? 1, risk)),
    ];

    private Row All => new("All", report.Total.Currency, trades.Max(row => Math.Abs(row.Notional)), report.Total);

    public void Print()
    {
        if (!report.Trades[0].Models.IsEmpty)
            Table("Value under each model", trades, risk => UnderEachModel((TradeRisk)risk));
        Row[] rows = [.. trades, All];
        Table("Vega, for one vol point", rows, risk => WithTotal(risk.Vega));
        if (!report.Total.RiskReversal.IsEmpty)
        {
            Table("Risk reversal, for one vol point at 25 delta", rows, risk => WithTotal(risk.RiskReversal));
            Table("Butterfly, for one vol point at 25 delta", rows, risk => WithTotal(risk.Butterfly));
        }
        Table("Change in vega, for 1% of spot and for one vol point", rows, risk =>
            [new("Vanna", risk.Vanna), new("Volga", risk.Volga)]);
        var hasCarry = report.Trades.Any(risk => risk.Carry is not null);
        Table("Rates, for one basis point", rows, risk =>
            hasCarry ? [.. risk.Rates, new("Carry", risk.Carry)] : risk.Rates);
        Table("Change in value, for a move of spot", rows, risk =>
            risk.Ladder.Select(rung => new Sensitivity(Percent(rung.Move), rung.Change)));
        PrintGaps();
        var amount = MarkText.Amount(report.Total.DeltaAmount, All.Notional);
        terminal.Line($"Delta: the trades are long {amount} {report.Pair.Foreign}. Selling that hedges spot.");
    }

    private static string Percent(double share) => share.ToString("+0.#%;-0.#%;0%", CultureInfo.InvariantCulture);

    private static Sensitivity[] WithTotal(IReadOnlyCollection<Sensitivity> buckets) =>
        [.. buckets, new("Total", buckets.Aggregate((double?)0, (total, bucket) => total + bucket.Value))];

    private static Sensitivity[] UnderEachModel(TradeRisk risk) =>
    [
        .. risk.Models.Zip(ModelNames, (value, name) => new Sensitivity(name, value.Value)),
        new("Std error", risk.Models.Max(value => value.StandardError)),
    ];

    private void Table(string title, Row[] rows, Func<RiskFigures, IEnumerable<Sensitivity>> figures)
    {
        var table = new TextTable(["Trade", "Currency", .. figures(rows[0].Risk).Select(figure => figure.Name)]);
        foreach (var row in rows)
        {
            var amounts = figures(row.Risk).Select(figure => MarkText.Amount(figure.Value, row.Notional));
            table.Add([row.Name, row.Currency.Code, .. amounts]);
        }
        Write(title, table);
    }

    private void PrintGaps()
    {
        if (report.Total.Gaps.IsEmpty)
            return;
        var table = new TextTable("Trade", "Barrier", "Currency", "Change in value", $"{report.Pair.Foreign} to sell");
        foreach (var row in trades)
        {
            foreach (var gap in row.Risk.Gaps)
            {
                table.Add(
                    row.Name,
                    gap.Level.ToString(CultureInfo.InvariantCulture),
                    row.Currency.Code,
                    MarkText.Amount(gap.Change, row.Notional),
                    MarkText.Amount(gap.DeltaAmount, row.Notional));
            }
        }
        Write("Gaps, as spot goes through a barrier", table);
    }

    private void Write(string title, TextTable table)
    {
        terminal.Line(title);
        terminal.Write(table);
        terminal.Line();
    }

    private sealed record Row(string Name, Currency Currency, double Notional, RiskFigures Risk);
}
