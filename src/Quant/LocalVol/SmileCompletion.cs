using System.Collections.Immutable;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.LocalVol;

/// <summary>Turns smiles into targets, giving an expiry with few quotes the wings of its neighbours.</summary>
/// <remarks>
/// Without wings the local vol would go flat there, and the next full smile would catch up violently.
/// </remarks>
internal static class SmileCompletion
{
    /// <summary>Widths must rise strictly, since the grids divide by the forward variance between them.</summary>
    private const double MinWidthGrowth = 1.0001;

    public static ExpiryTarget[] Targets(ImmutableArray<Smile> smiles)
    {
        var points = smiles.Select(smile => smile.Points.ToList()).ToArray();
        var pillars = smiles.SelectMany(smile => smile.Points).Select(point => point.Pillar).Distinct();
        foreach (var wing in pillars.Where(pillar => pillar != Pillar.Atm).OrderByDescending(pillar => pillar.Delta))
        {
            for (var i = 0; i < smiles.Length; i++)
                Extend(smiles, points, i, wing);
        }

        var targets = new ExpiryTarget[smiles.Length];
        for (var i = 0; i < smiles.Length; i++)
        {
            var width = points[i].Average(point => point.Vol) * Math.Sqrt(smiles[i].Time);
            targets[i] = new(
                Time: smiles[i].Time,
                Width: i == 0 ? width : Math.Max(width, MinWidthGrowth * targets[i - 1].Width),
                Moneyness: [.. points[i].Select(point => point.Moneyness)],
                Vols: [.. points[i].Select(point => point.Vol)],
                FirstQuoted: points[i].IndexOf(smiles[i].Points[0]),
                QuotedCount: smiles[i].Points.Length);
        }
        return targets;
    }

    private static void Extend(ImmutableArray<Smile> smiles, List<SmilePoint>[] points, int expiry, Pillar wing)
    {
        var own = points[expiry];
        if (own.Exists(point => point.Pillar.Kind == wing.Kind && point.Pillar.Delta <= wing.Delta))
            return;
        var isCall = wing.Kind == PillarKind.Call;
        var edge = isCall ? own[^1] : own[0];

        WingShape? Nearest(int direction)
        {
            for (var i = expiry + direction; i >= 0 && i < smiles.Length; i += direction)
            {
                var outer = smiles[i].Points.FirstOrDefault(point => point.Pillar == wing);
                var inner = points[i].Find(point => point.Pillar == edge.Pillar);
                if (!(outer.Vol > 0 && inner.Vol > 0))
                    continue;
                var deviations = (outer.Moneyness - inner.Moneyness) / Deviation(inner, smiles[i]);
                return new(smiles[i].Time, outer.Vol / inner.Vol, deviations);
            }
            return null;
        }

        var earlier = Nearest(-1);
        var later = Nearest(1);
        if ((earlier ?? later) is not { } from || (later ?? earlier) is not { } to)
            return;
        var weight = to.Time > from.Time ? (smiles[expiry].Time - from.Time) / (to.Time - from.Time) : 0;
        var distance = double.Lerp(from.Deviations, to.Deviations, weight);
        if (distance * (isCall ? 1 : -1) <= 0)
            return;
        var borrowed = new SmilePoint(
            wing,
            edge.Moneyness + distance * Deviation(edge, smiles[expiry]),
            edge.Vol * double.Lerp(from.VolRatio, to.VolRatio, weight));
        own.Insert(isCall ? own.Count : 0, borrowed);
    }

    private static double Deviation(SmilePoint point, Smile smile) => point.Vol * Math.Sqrt(smile.Time);

    /// <summary>The step from a smile's edge to the next wing, in units that carry over between expiries.</summary>
    private readonly record struct WingShape(double Time, double VolRatio, double Deviations);
}
