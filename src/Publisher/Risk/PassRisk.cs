using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Risk;
using LsvStream.Domain.Trades;
using LsvStream.Engine;
using LsvStream.Publisher.Marking;

namespace LsvStream.Publisher.Risk;

/// <summary>Works out the risk of a pass: on its model, and of its trades with the past that their marks had.</summary>
internal sealed class PassRisk(MarksFirst priority, TimeProvider clock)
{
    /// <summary>The summary with every trade, in order of id, or with the reason why there is no risk.</summary>
    public RiskPart Of(CompletedPass pass, CancellationToken cancellation)
    {
        var figures = Figures(pass, cancellation);
        var risk = figures.IsSuccess ? figures.Value : Heading(pass) with { Error = figures.Failure };
        return risk with { ComputedAt = clock.GetUtcNow() };
    }

    private Result<RiskPart> Figures(CompletedPass pass, CancellationToken cancellation)
    {
        var marked = pass.Trades.OrderBy(trade => trade.Mark.TradeId, StringComparer.Ordinal).ToList();
        var valued = marked.FindAll(trade => trade.Mark.Error is null);
        var unvalued = marked.Count - valued.Count;
        if (pass.Model is null && marked.Count > 0)
            return marked[0].Mark.Error ?? Failure.MissingData($"{pass.Pair} has no model.");

        var total = new TotalRisk { Currency = pass.Pair.Domestic };
        var found = new Dictionary<string, TradeRisk>();
        var risk = Heading(pass);
        if (valued.Count > 0)
        {
            Trade[] trades = [.. valued.Select(trade => trade.Past.Trade!)];
            var report = ModelCalibrator.Risk(pass.Model!, trades, new() { Pricer = priority.Pricer }, cancellation);
            if (!report.IsSuccess)
                return report.Failure;
            total = report.Value.Total;
            found = report.Value.Trades.ToDictionary(trade => trade.Mark.TradeId);
            risk = risk with { Warnings = report.Value.Warnings };
        }

        TradeRisk RiskOf(Mark mark) =>
            found.TryGetValue(mark.TradeId, out var trade) ? trade with { Mark = mark } : new() { Mark = mark };
        return risk with
        {
            Total = total with { Unvalued = total.Unvalued + unvalued },
            Trades = [.. marked.Select(trade => RiskOf(trade.Mark with { Memory = null, Watch = null }))],
        };
    }

    private static RiskPart Heading(CompletedPass pass) => new()
    {
        Pair = pass.Pair,
        RunId = Guid.NewGuid().ToString("N"),
        ModelId = pass.Model?.ModelId ?? "",
        ModelSequence = pass.Model?.Sequence ?? 0,
        ModelStatus = pass.Model?.Status,
        AsOf = pass.Model?.AsOf,
        Spot = pass.Model?.Spot,
        Warnings = [],
    };
}
