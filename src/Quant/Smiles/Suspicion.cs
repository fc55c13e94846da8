using LsvStream.Domain.Quotes;
using MathNet.Numerics.Statistics;

namespace LsvStream.Quant.Smiles;

/// <summary>How far a quote is from those of the nearest expiries, as a share of vol.</summary>
/// <remarks>Of two quotes at odds, the further is dropped.</remarks>
internal sealed class Suspicion(IReadOnlyList<QuotedSmile> smiles)
{
    private const int Neighbours = 4;

    /// <summary>A stale smile counts as being out by its whole vol.</summary>
    public double Of(QuotedSmile smile) => smile.Quotes.Max(quote => Of(smile, quote)) + (smile.IsStale ? 1 : 0);

    public double Of(QuotedSmile smile, SmileQuote quote)
    {
        var peers = smiles
            .Where(other => !ReferenceEquals(other, smile) && Find(other, quote.Pillar) is not null)
            .OrderBy(other => Math.Abs(Math.Log(other.Convention.Time / smile.Convention.Time)))
            .Take(Neighbours)
            .ToList();
        if (peers.Count == 0)
            return 0;
        double Gap(Func<QuotedSmile, double> measure) => Math.Abs(measure(smile) - peers.Select(measure).Median());

        // A wing is measured against its own ATM, so that a hump in the term structure does not count against it.
        var wingsHaveAtm = !quote.IsAtm && peers.Append(smile).All(other => Find(other, Pillar.Atm) is not null);
        double Level(QuotedSmile other) => (wingsHaveAtm ? Find(other, Pillar.Atm)! : quote).Vol;
        double LogVol(QuotedSmile other) =>
            Math.Log(Math.Max(Find(other, quote.Pillar)!.Vol / Level(other), double.Epsilon));
        double Skew(QuotedSmile other) => 0.5 * Find(other, quote.Pillar)!.RiskReversal / Level(other);
        return Gap(LogVol) + Gap(Skew);
    }

    private static SmileQuote? Find(QuotedSmile smile, Pillar pillar) =>
        smile.Quotes.FirstOrDefault(quote => quote.Pillar == pillar);
}
