using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing;
using static LsvStream.Studies.Paper.StudyTable;

namespace LsvStream.Studies.Paper;

/// <summary>The paper's five-year no-touch and TARN under local vol, LSV and the hybrid (its section 5.4).</summary>
internal static class ExoticsStudy
{
    private static readonly (ModelKind Kind, string Name, double NoTouch, double Tarn)[] Printed =
        [(ModelKind.Lv, "lv", 72.42, 29.16), (ModelKind.Lsv, "lsv", 74.59, 14.69), (ModelKind.Hybrid, "hybrid", 73.60, 17.50)];

    public static StudyResult Run(StudyMarket market, IProgress<double> progress)
    {
        string[][] rows = [.. Printed.Select((paper, k) =>
        {
            var model = market.Fast(settings => settings with { Model = paper.Kind });
            var marks = new Pricer { Paths = market.Plan.ExoticPaths }.Price(model, Trades(model), market.Cancellation);
            if (marks.Select(mark => mark.Error).OfType<Failure>().FirstOrDefault() is { } failure)
                throw new FailureException(failure);
            progress.Report((k + 1.0) / Printed.Length);
            return new[]
            {
                paper.Name, Cell(marks[0].Value), Cell(marks[0].StandardError, 3), Cell(paper.NoTouch),
                Cell(marks[1].Value), Cell(marks[1].StandardError, 3), Cell(paper.Tarn),
            };
        })];
        return new(
            [
                new("exotics", "No-touch in % of foreign notional, and TARN in % of domestic notional at spot",
                    ["model", "no-touch", "no-touch std error", "paper no-touch", "TARN", "TARN std error", "paper TARN"], rows),
            ],
            []);
    }

    private static Trade[] Trades(ModelDocument model) =>
    [
        new NoTouchTrade
        {
            Id = "no-touch", Pair = model.Pair, Notional = 100, Expiry = model.ValuationDate.AddYears(5),
            Upper = 1.4 * model.Spot, PayoutCurrency = model.Pair.Foreign,
        },
        new TarnTrade
        {
            Id = "tarn", Pair = model.Pair, Notional = 100 / model.Spot, Side = TradeSide.Sell, LastPayment = LastPayment.None,
            Fixings = [.. Enumerable.Range(1, 60).Select(model.ValuationDate.AddMonths)],
            Strike = 1.09 * model.Spot, KnockOut = 1.45 * model.Spot, Target = 6 * 0.09 * model.Spot,
        },
    ];
}
