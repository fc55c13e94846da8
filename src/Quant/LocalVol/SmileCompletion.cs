using System.Collections.Immutable;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.LocalVol;

/// <summary>Turns smiles into targets, giving an expiry with few quotes the wings of its neighbours.</summary>
/// <remarks>Without wings the local vol would go flat there, and the next full smile would have to catch up violently.</remarks>
internal static class SmileCompletion
{
    private const double MinWidthGrowth = 1.0001;

    public static ExpiryTarget[] Targets(ImmutableArray<Smile> smiles)
    {
        var points = smiles.Select(smile => smile.Points.ToList()).ToArray();
        var wings = smiles.SelectMany(smile => smile.Points).Select(point => point.Pillar).Distinct();
        foreach (var pillar in wings.Where(pillar => pillar != Pillar.Atm).OrderByDescending(pillar => pillar.Delta))
        {
            for (var i = 0; i < smiles.Length; i++)
                Extend(smiles, points, i, pillar);
        }

        var targets = new ExpiryTarget[smiles.Length];
        for (var i = 0; i < smiles.Length; i++)
        {
            var width = points[i].Average(point => point.Vol) * Math.Sqrt(smiles[i].Time);
            targets[i] = new(
                smiles[i].Time,
                i == 0 ? width : Math.Max(width, MinWidthGrowth * targets[i - 1].Width),
                [.. points[i].Select(point => point.Moneyness)],
                [.. points[i].Select(point => point.Vol)],
                points[i].IndexOf(smiles[i].Points[0]), smiles[i].Points.Length);
        }
        return targets;
    }

    private static void Extend(ImmutableArray<Smile> smiles, List<SmilePoint>[] points, int expiry, Pillar pillar)
    {
        var isCall = pillar.Kind == PillarKind.Call;
        var edge = isCall ? points[expiry][^1] : points[expiry][0];
        if (points[expiry].Exists(point => point.Pillar.Kind == pillar.Kind && point.Pillar.Delta <= pillar.Delta))
            return;

        // The step from the edge pillar to the missing one, in units that carry over between expiries.
        (double Time, double VolRatio, double Distance)? Nearest(int direction)
        {
            for (var i = expiry + direction; i >= 0 && i < smiles.Length; i += direction)
            {
                var outer = smiles[i].Points.FirstOrDefault(point => point.Pillar == pillar);
                var inner = points[i].Find(point => point.Pillar == edge.Pillar);
                if (outer.Vol > 0 && inner.Vol > 0)
                    return (smiles[i].Time, outer.Vol / inner.Vol, (outer.Moneyness - inner.Moneyness) / Deviation(inner, smiles[i]));
            }
            return null;
        }

        var (earlier, later) = (Nearest(-1), Nearest(1));
        if ((earlier ?? later) is not { } from || (later ?? earlier) is not { } to)
            return;
        var weight = to.Time > from.Time ? (smiles[expiry].Time - from.Time) / (to.Time - from.Time) : 0;
        var distance = double.Lerp(from.Distance, to.Distance, weight);
        if (distance * (isCall ? 1 : -1) <= 0)
            return;
        var borrowed = new SmilePoint(
            pillar,
            edge.Moneyness + distance * Deviation(edge, smiles[expiry]),
            edge.Vol * double.Lerp(from.VolRatio, to.VolRatio, weight));
        points[expiry].Insert(isCall ? points[expiry].Count : 0, borrowed);
    }

    private static double Deviation(SmilePoint point, Smile smile) => point.Vol * Math.Sqrt(smile.Time);
}
