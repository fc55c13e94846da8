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
    /// <summary>The paper's terms. Levels are multiples of spot, and the target is six coupons at today's.</summary>
    private const double Barrier = 1.4, Strike = 1.09, KnockOut = 1.45, Target = 6 * (Strike - 1);
    private const int Years = 5, MonthsInAYear = 12;
    private const double Percent = 100;

    private static readonly PrintedValues[] Printed =
    [
        new(ModelKind.Lv, "lv", NoTouch: 72.42, Tarn: 29.16),
        new(ModelKind.Lsv, "lsv", NoTouch: 74.59, Tarn: 14.69),
        new(ModelKind.Hybrid, "hybrid", NoTouch: 73.60, Tarn: 17.50),
    ];

    public static StudyResult Run(StudyMarket market, IProgress<double> progress)
    {
        string[][] rows = [.. Printed.Select((paper, k) =>
        {
            var model = market.Fast(settings => settings with { Model = paper.Kind });
            var pricer = new Pricer { Paths = market.Plan.ExoticPaths };
            var marks = pricer.Price(model, Trades(model), market.Cancellation);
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
                    ["model", "no-touch", "no-touch std error", "paper no-touch", "TARN", "TARN std error",
                        "paper TARN"],
                    rows),
            ],
            []);
    }

    private static Trade[] Trades(ModelDocument model) =>
    [
        new NoTouchTrade
        {
            Id = "no-touch",
            Pair = model.Pair,
            Notional = Percent,
            Expiry = model.ValuationDate.AddYears(Years),
            Upper = Barrier * model.Spot,
            PayoutCurrency = model.Pair.Foreign,
        },

        // The paper's sum starts with a fixing on the first day, and pays the coupon that reaches the target.
        new TarnTrade
        {
            Id = "tarn",
            Pair = model.Pair,
            Notional = Percent / model.Spot,
            Side = TradeSide.Sell,
            LastPayment = LastPayment.Full,
            Fixings = [.. Enumerable.Range(0, Years * MonthsInAYear + 1).Select(model.ValuationDate.AddMonths)],
            Strike = Strike * model.Spot,
            KnockOut = KnockOut * model.Spot,
            Target = Target * model.Spot,
        },
    ];

    /// <summary>What the paper found under one model, in percent.</summary>
    private sealed record PrintedValues(ModelKind Kind, string Name, double NoTouch, double Tarn);
}
