using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Touches;

/// <summary>The share of the smiles' vol of variance up to each touch expiry.</summary>
/// <param name="Expiries">In model time, rising.</param>
/// <param name="Shares">One for each.</param>
internal sealed record TouchMixing(ImmutableArray<double> Expiries, ImmutableArray<double> Shares)
{
    public static TouchMixing Flat(ImmutableArray<ResolvedTouch> touches, double share)
    {
        ImmutableArray<double> expiries = [.. touches.Select(touch => touch.Time).Distinct()];
        return new(expiries, [.. expiries.Select(_ => share)]);
    }

    /// <summary>What a model was published with; null if it was fitted to no touches.</summary>
    public static TouchMixing? Of(ModelDocument model)
    {
        var terms = (model.Fit.Touches ?? []).DistinctBy(touch => touch.Time).OrderBy(touch => touch.Time).ToList();
        return terms.Count > 0 && terms.TrueForAll(term => term.Mixing is >= 0 and <= TouchPolicy.MaxMixing)
            ? new([.. terms.Select(term => term.Time)], [.. terms.Select(term => term.Mixing)])
            : null;
    }

    public int TermOf(ResolvedTouch touch) => Expiries.IndexOf(touch.Time);

    public TouchMixing With(int term, double share) => this with { Shares = Shares.SetItem(term, share) };

    /// <summary>The same, with one share for a term and for all after it.</summary>
    public TouchMixing From(int term, double share) =>
        this with { Shares = [.. Shares.Select((kept, k) => k < term ? kept : share)] };

    /// <summary>The largest difference in a term's share.</summary>
    public double DistanceTo(TouchMixing other) => Shares.Zip(other.Shares, (a, b) => Math.Abs(a - b)).Max();

    /// <remarks>
    /// The mean share over time holds beyond the last expiry. The last share alone rests on the gap between two prices,
    /// and would pass their noise on to every far mark.
    /// </remarks>
    public HestonParameters ApplyTo(HestonParameters heston)
    {
        List<XiTerm> terms = [.. Shares.Select((share, k) => new XiTerm(StartOf(k), share * heston.Xi))];
        if (Shares.Length > 1)
        {
            var mean = Shares.Select((share, k) => share * (Expiries[k] - StartOf(k))).Sum() / Expiries[^1];
            terms.Add(new(Expiries[^1], mean * heston.Xi));
        }
        return heston with { Xi = terms[0].Xi, XiTerms = [.. terms] };
    }

    private double StartOf(int term) => term == 0 ? 0 : Expiries[term - 1];
}
