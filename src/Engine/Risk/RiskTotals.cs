using System.Collections.Immutable;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Risk;

namespace LsvStream.Engine.Risk;

/// <summary>Adds up trades' risk in the domestic currency. A total is null if any of its parts is.</summary>
internal static class RiskTotals
{
    /// <summary>The move of spot that vanna is stated for.</summary>
    public const double VannaMove = 0.01;

    public static TotalRisk Of(CurrencyPair pair, double spot, IReadOnlyCollection<TradeRisk> risks)
    {
        var counted = risks.Where(risk => risk.Mark is { Error: null, Paid: false }).ToList();
        bool IsForeign(TradeRisk risk) => risk.Mark.Currency == pair.Foreign;
        double? Domestic(Func<TradeRisk, double?> figure) =>
            Sum(counted.Select(risk => figure(risk) * (IsForeign(risk) ? spot : 1)));
        ImmutableArray<Sensitivity> Buckets(Func<TradeRisk, ImmutableArray<Sensitivity>> of) =>
        [
            .. (risks.Count == 0 ? [] : of(risks.First()))
                .Select((bucket, i) => bucket with { Value = Domestic(risk => of(risk)[i].Value) }),
        ];

        // A foreign value is converted at the spot where it is found, so its own worth moves too.
        double? ChangeAt(TradeRisk risk, double level, double? change) =>
            IsForeign(risk) ? change * level + risk.Mark.Value * (level - spot) : change;
        double? OwnVega(TradeRisk risk) => IsForeign(risk) ? VannaMove * Sum(risk.Vega.Select(vega => vega.Value)) : 0;
        double Gamma(Mark mark) => mark.Currency == pair.Foreign
            ? 2 * mark.Delta!.Value + spot * mark.Gamma!.Value
            : mark.Gamma!.Value;

        var rungs = risks.FirstOrDefault()?.Ladder ?? [];
        var gaps = counted.SelectMany(risk =>
            risk.Gaps.Select(gap => gap with { Change = ChangeAt(risk, gap.Level, gap.Change) }));
        return new()
        {
            Currency = pair.Domestic,
            Counted = counted.Count,
            Unvalued = risks.Count(risk => risk.Mark.Error is not null),
            Value = Domestic(risk => risk.Mark.Value) ?? 0,
            DeltaAmount = counted.Sum(risk => risk.Mark.DeltaAmount ?? 0),
            Gamma = counted.Sum(risk => Gamma(risk.Mark)),
            Theta = Domestic(risk => risk.Mark.Theta),
            Vega = Buckets(risk => risk.Vega),
            RiskReversal = Buckets(risk => risk.RiskReversal),
            Butterfly = Buckets(risk => risk.Butterfly),
            Vanna = Domestic(risk => risk.Vanna + OwnVega(risk)),
            Volga = Domestic(risk => risk.Volga),
            Rates = Buckets(risk => risk.Rates),
            Carry = counted.Count == 0 ? null : Domestic(risk => risk.Carry),
            Ladder = [.. rungs.Select((rung, i) => rung with
            {
                Change = Sum(counted.Select(risk => ChangeAt(risk, rung.Spot, risk.Ladder[i].Change))),
            })],
            Gaps = [.. gaps.GroupBy(gap => gap.Level).OrderBy(level => level.Key).Select(level => new BarrierGap(
                level.Key, Sum(level.Select(gap => gap.Change)), Sum(level.Select(gap => gap.DeltaAmount))))],
        };
    }

    private static double? Sum(IEnumerable<double?> figures) =>
        figures.Aggregate((double?)0, (total, figure) => total + figure);
}
