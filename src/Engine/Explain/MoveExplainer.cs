using LsvStream.Domain.Clocks;
using LsvStream.Domain.Explain;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing;

namespace LsvStream.Engine.Explain;

/// <summary>Splits the change in a book's value between two models by its causes.</summary>
internal sealed class MoveExplainer(
    ModelDocument before, ModelDocument after, Pricer pricer, CancellationToken cancellation)
{
    private readonly ScenarioCalibrator calibrator = new(pricer.GiveWay, cancellation);

    /// <summary>For trades that each hold their whole past.</summary>
    public Result<MoveReport> Explain(IEnumerable<Trade> trades) =>
        Explain(trades.Select(trade => TradeAcross.Of(trade, before, after)));

    public Result<MoveReport> Explain(IEnumerable<TradeAcross> trades)
    {
        try
        {
            var start = Scenario.Of(before, "earlier").Value;
            var end = Scenario.Of(after, "later").Value;
            return Mismatch() is { } mismatch ? mismatch : Report(start, end, [.. trades]);
        }
        catch (FailureException refusal)
        {
            return refusal.Failure;
        }
    }

    private Failure? Mismatch()
    {
        if (before.Pair != after.Pair)
            return Failure.BadInput($"The models are of different pairs, {before.Pair} and {after.Pair}.");
        return after.AsOf < before.AsOf
            ? Failure.BadInput($"The second model, of {after.AsOf:u}, is older than the first: give the earlier first.")
            : null;
    }

    private MoveReport Report(Scenario start, Scenario end, TradeAcross[] trades)
    {
        var steps = Steps(start, end, trades);
        var total = Move.Sum([.. steps.Where(trade => trade.Error is null).Select(trade => trade.InDomestic())]);
        return new(after.Pair, ModelStamp.Of(before), ModelStamp.Of(after), total)
        {
            Trades = [.. steps.Select(trade => trade.ToTradeMove())],
            Warnings = [.. Warnings(start, end), .. calibrator.Warnings, .. MarkWarnings(steps)],
        };
    }

    private WorthSteps[] Steps(Scenario start, Scenario end, TradeAcross[] trades)
    {
        if (trades.Length == 0)
            return [];
        Worth[] On(ModelDocument model, IEnumerable<Trade> book) =>
            Worth.Of(model, book, before.ValuationDate, pricer, cancellation);

        var clock = TradingClock.Of(after);
        var earlier = trades.Select(trade => trade.Before);
        var later = trades.Select(trade => trade.After);
        var rolled = start.AtTimeOf(end, after.ValuationDate > before.ValuationDate);
        var moved = rolled with { Spot = end.Spot };

        var first = On(before, earlier);
        var rebuilt = On(calibrator.Calibrate(start, "the start"), earlier);
        var time = On(calibrator.Calibrate(rolled, "time"), trades.Select(trade => trade.WithSpotStill(before, clock)));
        var spot = On(calibrator.Calibrate(moved, "spot"), later);
        Worth[] Alone(Scenario scenario, string cause) =>
            scenario.IsSameAs(moved) ? spot : On(calibrator.Calibrate(scenario, cause), later);
        var vols = Alone(moved with { Vols = end.Vols }, "vols");
        var rates = Alone(moved with { Rates = end.Rates }, "rates");
        var parameters = Alone(moved.WithParametersOf(after), "parameters");
        var last = On(after, later);
        return
        [
            .. trades.Select((_, k) =>
                new WorthSteps(first[k], rebuilt[k], time[k], spot[k], vols[k], rates[k], parameters[k], last[k])),
        ];
    }

    private IEnumerable<string> Warnings(Scenario start, Scenario end)
    {
        if (start.WithParametersOf(after).Settings != end.Settings)
            yield return "The models' settings differ in more than parameters. The rest holds the effect.";
        if (before.Status == ModelStatus.Degraded)
            yield return "The earlier model is degraded.";
        if (after.Status == ModelStatus.Degraded)
            yield return "The later model is degraded.";
    }

    /// <summary>One for each code, so that a large book does not bury them.</summary>
    private static IEnumerable<string> MarkWarnings(WorthSteps[] steps) =>
        from trade in steps
        from warning in trade.After.Mark.Warnings.Concat(trade.Before.Mark.Warnings).DistinctBy(each => each.Code)
        group (trade.After.Mark.TradeId, warning.Message) by warning.Code into warned
        let others = warned.Count() > 1 ? $" and {warned.Count() - 1} more" : ""
        select $"{UserText.Quote(warned.First().TradeId)}{others}: {warned.First().Message}";
}
