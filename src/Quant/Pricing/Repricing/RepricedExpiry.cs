using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Simulation;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Repricing;

/// <summary>
/// The out-of-the-money options of one expiry, on a unit forward and relative to the curve's discount factor.
/// </summary>
internal sealed class RepricedExpiry
{
    private const int Bonds = 2;

    /// <summary>Keeps the error of an option that no path reached finite.</summary>
    private const double LeastVega = 1e-100;

    private readonly FittedQuote[] quotes;
    private readonly double[] moneyness;
    private readonly ControlledSample sample;

    public RepricedExpiry(ModelDocument model, FittedQuote[] quotes, int node, PathBudget budget)
    {
        this.quotes = quotes;
        Node = node;
        moneyness = Array.ConvertAll(quotes, quote => Math.Log(quote.Strike / model.Forward(quote.Time)));
        Hedges = [.. quotes.Select((quote, k) =>
            new OptionHedge(model.Variance, quote.Time, moneyness[k], quote.MarketVol))];
        sample = new(budget, Controls, quotes.Length);
    }

    /// <summary>The expiry's index in the coarse grid.</summary>
    public int Node { get; }

    public OptionHedge[] Hedges { get; }

    /// <summary>Rows come in this order: each hedge's gains, the two bonds, then each option's payoff.</summary>
    public int Rows => Controls + quotes.Length;

    private int Controls => Hedges.Length * OptionHedge.Gains + Bonds;

    /// <summary>
    /// Adds a block whose hedge gains are in <paramref name="rows"/>, with payoffs of 2 × fine − coarse.
    /// </summary>
    public void Settle(int replicate, int block, SpotBlock coarse, SpotBlock fine, Floats[][] rows)
    {
        Pay(fine, 2, rows);
        Pay(coarse, -1, rows);
        sample.Add(replicate, block, rows);
    }

    public IEnumerable<RepricedQuote> Results() => sample.Solve(new double[Controls]).Select((price, k) =>
    {
        var rootTime = Math.Sqrt(quotes[k].Time);
        var quoted = quotes[k].MarketVol * rootTime;
        var deviation = Black.ImpliedDeviation(moneyness[k], price.Mean, quoted);
        var vega = Math.Max(Black.Vega(moneyness[k], deviation > 0 ? deviation : quoted), LeastVega);
        var error = price.StandardError / (vega * rootTime);
        return new RepricedQuote(quotes[k], deviation / rootTime, error / RepricedQuote.BasisPoint);
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pay(SpotBlock paths, float weight, Floats[][] rows)
    {
        Floats[] domesticBond = rows[Controls - 2], foreignBond = rows[Controls - 1];
        Span<float> strikes = stackalloc float[moneyness.Length];
        for (var k = 0; k < strikes.Length; k++)
            strikes[k] = (float)Math.Exp(moneyness[k]);
        for (var i = 0; i < domesticBond.Length; i++)
        {
            Floats discount = Exp(paths.LogDiscount[i]), spot = Exp(paths.LogMoneyness[i]);
            domesticBond[i] += weight * (discount - Floats.One);
            foreignBond[i] += weight * (discount * spot - Floats.One);
            for (var k = 0; k < strikes.Length; k++)
            {
                var intrinsic = moneyness[k] >= 0 ? spot - All(strikes[k]) : All(strikes[k]) - spot;
                rows[Controls + k][i] += weight * discount * Max(Floats.Zero, intrinsic);
            }
        }
    }
}
