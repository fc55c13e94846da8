using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Smiles;

/// <summary>Some or all of an expiry's quotes as strikes and undiscounted call prices on a unit forward.</summary>
internal sealed class PricedSmile
{
    public PricedSmile(QuotedSmile source, IReadOnlyList<SmileQuote> quotes)
    {
        Source = source;
        Defect = SmileStrikes.Solve(quotes, source.Convention, out var points);
        Points = Defect is null ? points : [];
        Strikes = Array.ConvertAll(Points, point => Math.Exp(point.Moneyness));
        Calls = Array.ConvertAll(
            Points, point => Black.Price(point.Moneyness, source.Convention.Deviation(point.Vol), 1));
        Defect ??= Arbitrage.Within(this);
    }

    public QuotedSmile Source { get; }

    /// <summary>Why the quotes cannot stand together, whatever the other expiries hold.</summary>
    public Defect? Defect { get; }

    public SmilePoint[] Points { get; }

    public double[] Strikes { get; }

    public double[] Calls { get; }

    public double Time => Source.Convention.Time;

    public SmileCurve Curve => field ??= new(Points, Time);

    /// <summary>The call price's slope up to a point: from a zero strike for the first, and 0 past the last.</summary>
    public double SlopeBefore(int index) =>
        index == 0 ? (Calls[0] - 1) / Strikes[0]
        : index == Calls.Length ? 0
        : (Calls[index] - Calls[index - 1]) / (Strikes[index] - Strikes[index - 1]);

    /// <summary>The most that a call can be worth, given that prices are convex in the strike.</summary>
    public double MaxCall(double strike)
    {
        var next = 0;
        while (next < Strikes.Length && Strikes[next] < strike)
            next++;
        return next == Strikes.Length ? Calls[^1] : Calls[next] - SlopeBefore(next) * (Strikes[next] - strike);
    }
}
