using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.ShortRates;

/// <summary>
/// A cheap stand-in for the ratio of each cap's CIR++ vol to its quote: the vega-weighted mean of its caplets' normal
/// deviations, each from the factor's first four cumulants. <see cref="MakeExactAt"/> removes its error at one point.
/// </summary>
internal sealed class CapSurrogate
{
    // Far from the money the exact price is lost in rounding, so it may correct the surrogate only this far.
    private const double LeastCorrection = 0.8;
    private const double GreatestCorrection = 1.25;

    private readonly ImmutableArray<ResolvedCap> caps;
    private readonly double[][] weights;
    private readonly double[] corrections;

    // The caps' distinct periods, one to a lane.
    private readonly Doubles[] starts;
    private readonly Doubles[] lengths;
    private readonly CapletSmiles[] smiles;
    private readonly Terms[] terms;

    public CapSurrogate(ImmutableArray<ResolvedCap> caps)
    {
        this.caps = caps;
        Caplet[] periods = [.. caps.SelectMany(cap => cap.Caplets).Select(caplet => caplet.Period).Distinct()];
        var places = periods.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        starts = InLanes(periods, period => period.Start);
        lengths = InLanes(periods, period => period.End - period.Start);
        smiles = new CapletSmiles[starts.Length];
        weights = [.. caps.Select(WeightsOf)];
        terms = [.. caps.Select((cap, c) => TermsOf(cap, weights[c], places))];
        corrections = [.. caps.Select(_ => 1.0)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Ratios(CirParameters cir, Span<double> ratios)
    {
        for (var p = 0; p < smiles.Length; p++)
            smiles[p] = new(cir, starts[p], lengths[p]);
        for (var c = 0; c < terms.Length; c++)
        {
            var (loadings, distances) = terms[c];
            var sum = Doubles.Zero;
            for (var p = 0; p < loadings.Length; p++)
                sum += loadings[p] * smiles[p].NormalDeviation(distances[p]);
            ratios[c] = corrections[c] * Vector.Sum(sum);
        }
    }

    public void MakeExactAt(CirParameters cir)
    {
        var ratios = new double[caps.Length];
        Ratios(cir, ratios);
        foreach (var (c, cap) in caps.Index())
        {
            var vol = cap.ModelVol(cir);
            var exact = cap.Caplets.Select((caplet, i) => weights[c][i] * cap.NormalDeviation(caplet, vol)).Sum();
            corrections[c] *= Math.Clamp(exact / ratios[c], LeastCorrection, GreatestCorrection);
        }
    }

    /// <summary>Spare lanes repeat the last period.</summary>
    private static Doubles[] InLanes(Caplet[] periods, Func<Caplet, double> value)
    {
        var registers = RegistersFor(periods.Length);
        var lanes = LanesOf(registers);
        for (var p = 0; p < lanes.Length; p++)
            lanes[p] = value(periods[Math.Min(p, periods.Length - 1)]);
        return registers;
    }

    private static Doubles[] RegistersFor(int count) => new Doubles[(count + Doubles.Count - 1) / Doubles.Count];

    private static Span<double> LanesOf(Doubles[] registers) => MemoryMarshal.Cast<Doubles, double>(registers.AsSpan());

    /// <summary>Each caplet's vega, over the vega-weighted sum of the deviations that the quote gives them.</summary>
    private static double[] WeightsOf(ResolvedCap cap)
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
        return Array.ConvertAll(vegas, vega => vega / total);
    }

    private static Terms TermsOf(ResolvedCap cap, double[] weights, Dictionary<Caplet, int> places)
    {
        var reach = 1 + cap.Caplets.Max(caplet => places[caplet.Period]);
        var terms = new Terms(Loadings: RegistersFor(reach), Distances: RegistersFor(reach));
        foreach (var (i, caplet) in cap.Caplets.Index())
        {
            // The caplet's rate moves by this much for a unit of its bond's log price.
            var growth = caplet.StartDiscount / caplet.Annuity;
            var place = places[caplet.Period];
            LanesOf(terms.Loadings)[place] = weights[i] * growth;
            LanesOf(terms.Distances)[place] = (cap.Quote.Strike - caplet.Forward) / growth;
        }
        return terms;
    }

    /// <summary>A cap's caplets by period, in units of the bond's log price. A period that it lacks loads 0.</summary>
    private readonly record struct Terms(Doubles[] Loadings, Doubles[] Distances);
}
