using CsCheck;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Smiles;
using MathNet.Numerics.RootFinding;

namespace LsvStream.Quant.Tests.Smiles;

public class BrokerStrangleTests
{
    // Reiswich and Wystup's EURUSD and USDJPY, and Clark's EURUSD.
    [Theory]
    [InlineData(1.3088, 0.3525, 2.0113, 31, 21.6215, -0.5, 0.7375, false, 1.3095546, 1.2535281, 1.3684621, 0.0254782)]
    [InlineData(90.68, 0.42875, 0.3525, 31, 21, -5.3, 0.184, true, 90.5162, 86.9997681, 94.5500642, 1.6707209)]
    [InlineData(1.3465, 2.94, 3.46, 365, 18.25, -0.6, 0.95, false, 1.3620103, 1.2050342, 1.5449218, 0.0786339)]
    public void The_smile_gives_the_published_strikes_and_strangle_value(
        double spot, double domestic, double foreign, int days, double atm, double reversal, double fly, bool adjusted,
        double atmStrike, double putStrike, double callStrike, double value)
    {
        var time = days / 365.0;
        var forward = spot * Math.Exp((domestic - foreign) / 100 * time);
        var convention = new DeltaConvention(time, Math.Exp(-foreign / 100 * time), adjusted, AtmKind.DeltaNeutral);
        var points = Solve(convention, atm / 100, Strangle(25, (atm + fly) / 100, reversal / 100));
        var put = convention.Moneyness(-1, 25, (atm + fly) / 100);
        var call = convention.Moneyness(1, 25, (atm + fly) / 100);

        Assert.Equal(atmStrike, forward * Math.Exp(points[1].Moneyness), 1e-6 * spot);
        Assert.Equal(putStrike, forward * Math.Exp(put), 1e-7);
        Assert.Equal(callStrike, forward * Math.Exp(call), 1e-7);
        Assert.Equal(
            value, forward * Math.Exp(-domestic / 100 * time) * Price(put, call, Deviations(points, time)), 1e-7);
    }

    [Fact]
    public void Clarks_wing_vols_come_out()
    {
        var points = Solve(new(1, Math.Exp(-0.0346), false, AtmKind.DeltaNeutral), 0.1825, Strangle(25, 0.192, -0.006));
        Assert.Equal(0.1950, points[0].Vol, 2e-4);
        Assert.Equal(0.1890, points[2].Vol, 2e-4);
    }

    // The quotes come from Gatheral and Jacquier's SSVI smile, with risk reversals of up to half the ATM vol.
    [Fact]
    public void Both_strangles_reprice_together_and_give_back_the_smile_that_they_came_from() =>
        Gen.Select(Gen.Double[0.005, 0.45], Gen.Double[-0.6, 0.6], Gen.Double[0.1, 1.2], Gen.Bool).Seeded().Sample(
            (atm, rho, eta, adjusted) =>
            {
                var convention = new DeltaConvention(1, 1, adjusted, AtmKind.Forward);
                var phi = eta / atm;
                var rest = Math.Sqrt(1 - rho * rho);
                double Vol(double k) => atm * Math.Sqrt(0.5 * (1 + rho * phi * k + double.Hypot(phi * k + rho, rest)));
                double VolAt(int sign, int delta) =>
                    Enumerable.Range(0, 100).Aggregate(atm, (vol, _) => Vol(convention.Moneyness(sign, delta, vol)));
                double Excess(int delta, double vol, Func<double, double> smile)
                {
                    var put = convention.Moneyness(-1, delta, vol);
                    var call = convention.Moneyness(1, delta, vol);
                    return Price(put, call, smile) - Price(put, call, _ => vol);
                }
                SmileQuote Quoted(int delta) => Strangle(
                    delta,
                    Brent.FindRoot(vol => Excess(delta, vol, Vol), 0.8 * atm, 1.8 * atm, 1e-12),
                    VolAt(1, delta) - VolAt(-1, delta));

                SmileQuote[] quotes = [Quoted(25), Quoted(10)];
                var points = Solve(convention, atm, quotes);
                Assert.All(quotes, quote => Assert.Equal(
                    0, Excess(quote.Pillar.Delta, quote.Vol, Deviations(points, 1)), 1e-11));
                Assert.Equal(quotes[0].RiskReversal, points[3].Vol - points[1].Vol, 1e-14);
                Assert.Equal(quotes[1].RiskReversal, points[4].Vol - points[0].Vol, 1e-14);

                // What is left is the difference between a spline and SSVI, which tells most beyond the outer strikes.
                Assert.Equal(VolAt(-1, 25), points[1].Vol, 0.005 * atm);
                Assert.Equal(VolAt(-1, 10), points[0].Vol, 0.02 * atm);
            }, iter: 500);

    private static SmileQuote Strangle(int delta, double vol, double reversal) =>
        new(new(PillarKind.Butterfly, delta), vol, reversal);

    private static SmilePoint[] Solve(DeltaConvention convention, double atm, params SmileQuote[] strangles)
    {
        Assert.Null(SmileStrikes.Solve([new(Pillar.Atm, atm), .. strangles], convention, out var points));
        return points;
    }

    private static Func<double, double> Deviations(SmilePoint[] points, double time) =>
        moneyness => Math.Sqrt(new SmileCurve(points, time).TotalVariance(moneyness));

    private static double Price(double put, double call, Func<double, double> deviation) =>
        Black.Price(put, deviation(put), -1) + Black.Price(call, deviation(call), 1);
}
