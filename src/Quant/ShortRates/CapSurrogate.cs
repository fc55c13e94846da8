using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.ShortRates;

/// <summary>
/// A cheap stand-in for the ratio of each cap's CIR++ vol to its quote: the vega-weighted mean of its caplets' normal
/// deviations, each from the factor's first four cumulants. <see cref="MakeExactAt"/> removes its error at one point.
/// </summary>
internal sealed class CapSurrogate
{
    /// <summary>The smile expansion is held flat beyond this many standard deviations.</summary>
    private const double ExpansionRange = 2.5;

    // Far from the money the exact price is lost in rounding, so it may correct the surrogate only this far.
    private const double LeastCorrection = 0.8;
    private const double GreatestCorrection = 1.25;

    private readonly ImmutableArray<ResolvedCap> caps;
    private readonly Caplet[] periods;
    private readonly Term[][] terms;
    private readonly Shape[] shapes;
    private readonly double[] corrections;

    public CapSurrogate(ImmutableArray<ResolvedCap> caps)
    {
        this.caps = caps;
        periods = [.. caps.SelectMany(cap => cap.Caplets).Select(caplet => caplet.Period).Distinct()];
        var places = periods.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        terms = [.. caps.Select(cap => TermsOf(cap, places))];
        shapes = new Shape[periods.Length];
        corrections = [.. caps.Select(_ => 1.0)];
    }

    public void Ratios(CirParameters cir, Span<double> ratios)
    {
        for (var p = 0; p < periods.Length; p++)
            shapes[p] = Shape.Of(cir, periods[p]);
        for (var c = 0; c < terms.Length; c++)
        {
            var sum = 0.0;
            foreach (var term in terms[c])
                sum += term.Weight * term.Growth * shapes[term.Period].NormalDeviation(term.Distance);
            ratios[c] = corrections[c] * sum;
        }
    }

    public void MakeExactAt(CirParameters cir)
    {
        var ratios = new double[caps.Length];
        Ratios(cir, ratios);
        foreach (var (c, cap) in caps.Index())
        {
            var vol = cap.ModelVol(cir);
            var exact = cap.Caplets.Select((caplet, i) => terms[c][i].Weight * cap.NormalDeviation(caplet, vol)).Sum();
            corrections[c] *= Math.Clamp(exact / ratios[c], LeastCorrection, GreatestCorrection);
        }
    }

    private static Term[] TermsOf(ResolvedCap cap, Dictionary<Caplet, int> places)
    {
        var deviations = cap.Caplets.Select(caplet => cap.NormalDeviation(caplet, cap.Quote.Vol)).ToArray();
        var distances = cap.Caplets
            .Select((caplet, i) => Math.Abs(cap.Quote.Strike - caplet.Forward) / deviations[i])
            .ToArray();

        // Vegas are relative to that of the caplet nearest the money, so that they cannot all underflow.
        var nearest = distances.Min();
        var vegas = cap.Caplets
            .Select((caplet, i) => caplet.Annuity * Math.Exp(0.5 * (nearest - distances[i]) * (nearest + distances[i])))
            .ToArray();
        var total = vegas.Select((vega, i) => vega * deviations[i]).Sum();
        return [.. cap.Caplets.Select((caplet, i) =>
        {
            var growth = caplet.StartDiscount / caplet.Annuity;
            var distance = (cap.Quote.Strike - caplet.Forward) / growth;
            return new Term(places[caplet.Period], Weight: vegas[i] / total, growth, distance);
        })];
    }

    /// <summary>A caplet whose rate moves by Growth for a unit of its bond's log price, Distance units out.</summary>
    private readonly record struct Term(int Period, double Weight, double Growth, double Distance);

    /// <summary>A period's normal smile, Deviation × (Level + Skew z + Curve z²), from Edgeworth's series.</summary>
    private readonly record struct Shape(double Deviation, double Level, double Skew, double Curve)
    {
        public static Shape Of(CirParameters cir, Caplet period)
        {
            var slope = CirBond.Slope(cir, period.End - period.Start);
            var law = CirForwardLaw.At(cir, period.Start).Tilted(slope);
            var deviation = Math.Sqrt(law.Variance);
            var skewness = law.ThirdCumulant / (law.Variance * deviation);
            var kurtosis = law.FourthCumulant / (law.Variance * law.Variance);
            return new(
                Deviation: slope * deviation,
                Level: 1 + (skewness * skewness - kurtosis) / 24,
                Skew: skewness / 6 + slope * deviation / 2,
                Curve: (kurtosis - 2 * skewness * skewness) / 24);
        }

        public double NormalDeviation(double distance)
        {
            var z = double.ClampNative(distance / Deviation, -ExpansionRange, ExpansionRange);
            return Deviation * (Level + z * (Skew + z * Curve));
        }
    }
}
