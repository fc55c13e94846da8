using LsvStream.Domain.Quotes;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Smiles;

/// <summary>Finds the smile that has an expiry's risk reversals and reprices all its broker strangles.</summary>
/// <remarks>
/// A strangle's strikes and price come from its one vol. The smile must give the same total at those strikes, which
/// are not the smile's own points. The unknowns are the means of the call's and the put's vol at each delta.
/// </remarks>
internal sealed class BrokerStrangles(
    List<SmilePoint> outrights, List<SmileQuote> strangles, DeltaConvention convention)
{
    // Far below what a bump of a quote for risk could notice.
    private const double VolTolerance = 1e-11;

    // The first guess of a mean, as a share of the risk reversal, that leaves the lower leg a quarter of that.
    private const double LeastMeanShare = 0.75;

    private readonly Strangle[] targets = new Strangle[strangles.Count];
    private readonly SmilePoint[] smile = new SmilePoint[outrights.Count + 2 * strangles.Count];

    public Defect? Solve(out SmilePoint[] points)
    {
        points = smile;
        var means = new double[strangles.Count];
        for (var i = 0; i < means.Length; i++)
        {
            var quote = strangles[i];
            if (PlaceLegs(quote, quote.Vol, 0, smile) is { } defect)
                return defect;
            targets[i] = new(smile[0].Moneyness, smile[1].Moneyness, convention.Deviation(quote.Vol));

            // Under a steep skew the smile's mean is well above the strangle's vol, which could leave one leg none.
            means[i] = Math.Max(quote.Vol, LeastMeanShare * Math.Abs(quote.RiskReversal));
        }
        if (Broyden.TrySolve(TryMispricing, means, VolTolerance))
            return null;
        return Build(means)
            ?? new(WarningCode.NoSmile, "no smile has the risk reversal and also reprices the broker's strangle");
    }

    /// <summary>Each strangle's error in vol, which makes the Jacobian nearly the identity.</summary>
    private bool TryMispricing(double[] means, double[] errors)
    {
        if (Build(means) is not null)
            return false;
        var curve = new SmileCurve(smile, convention.Time);
        for (var i = 0; i < errors.Length; i++)
        {
            var target = targets[i];
            var putDeviation = Math.Sqrt(curve.TotalVariance(target.Put));
            var callDeviation = Math.Sqrt(curve.TotalVariance(target.Call));
            var price = target.PriceAt(putDeviation, callDeviation);
            errors[i] = (price - target.Price) / convention.Deviation(target.Vega);
        }
        return true;
    }

    private Defect? Build(double[] means)
    {
        for (var i = 0; i < means.Length; i++)
        {
            if (PlaceLegs(strangles[i], means[i], strangles[i].RiskReversal, smile.AsSpan(2 * i)) is { } defect)
                return defect;
        }
        outrights.CopyTo(smile, 2 * means.Length);
        return SmileStrikes.Sort(smile, convention);
    }

    private Defect? PlaceLegs(SmileQuote quote, double mean, double riskReversal, Span<SmilePoint> legs)
    {
        var put = new Pillar(PillarKind.Put, quote.Pillar.Delta);
        var call = new Pillar(PillarKind.Call, quote.Pillar.Delta);
        return SmileStrikes.Place(put, mean - 0.5 * riskReversal, convention, out legs[0])
            ?? SmileStrikes.Place(call, mean + 0.5 * riskReversal, convention, out legs[1]);
    }

    private readonly struct Strangle
    {
        public Strangle(double put, double call, double deviation)
        {
            Put = put;
            Call = call;
            Price = PriceAt(deviation, deviation);
            Vega = Black.Vega(put, deviation) + Black.Vega(call, deviation);
        }

        public double Put { get; }

        public double Call { get; }

        public double Price { get; }

        public double Vega { get; }

        public double PriceAt(double putDeviation, double callDeviation) =>
            Black.Price(Put, putDeviation, -1) + Black.Price(Call, callDeviation, 1);
    }
}
