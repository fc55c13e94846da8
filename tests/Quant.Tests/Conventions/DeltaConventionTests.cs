using CsCheck;
using LsvStream.Domain.Conventions;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Tests.Conventions;

public class DeltaConventionTests
{
    // From QuantLib 1.29's BlackDeltaCalculator.
    [Theory]
    [InlineData(1, 0.970445533549, false, 0.1, -0.12143877, 0.07007200)]
    [InlineData(1, 1, false, 0.1, -0.12315516, 0.07244898)]
    [InlineData(1, 0.970445533549, true, 0.1, -0.12417988, 0.06519531)]
    [InlineData(1, 1, true, 0.1, -0.12585801, 0.06769215)]
    [InlineData(5, 0.778800783071, false, 0.35, -0.58122572, 0.67008127)]
    [InlineData(5, 0.778800783071, true, 0.35, -0.76917592, 0.17390604)]
    [InlineData(0.002739726027, 0.998904709858, true, 0.6, -0.04000128, 0.02118348)]
    [InlineData(30, 1.16183424273, false, 0.15, -0.78425335, 0.98538955)]
    [InlineData(30, 1, true, 0.15, -0.90130323, 0.51758630)]
    public void Strikes_match_QuantLib(
        double time, double discount, bool adjusted, double vol, double put10, double call25)
    {
        var convention = new DeltaConvention(time, discount, adjusted, AtmKind.DeltaNeutral);
        Assert.Equal(put10, convention.Moneyness(-1, 10, vol), 2e-8);
        Assert.Equal(call25, convention.Moneyness(1, 25, vol), 2e-8);
    }

    [Fact]
    public void A_strike_has_its_delta_or_else_no_strike_does() =>
        Gen.Select(
            Gen.Double[0.003, 30], Gen.Double[0.2, 1.2], Gen.Bool, Gen.Double[0.03, 0.6], Gen.Int[1, 49], Gen.Bool)
        .Seeded().Sample(
            (time, discount, adjusted, vol, delta, isCall) =>
            {
                var sign = isCall ? 1 : -1;
                var deviation = vol * Math.Sqrt(time);
                double DeltaAt(double k) => 100 * discount * (adjusted
                    ? Math.Exp(k) * Black.Cdf(sign * (-k / deviation - deviation / 2))
                    : Black.Cdf(sign * (-k / deviation + deviation / 2)));
                var found = new DeltaConvention(time, discount, adjusted, AtmKind.Forward).Moneyness(sign, delta, vol);
                return double.IsNaN(found)
                    ? Enumerable.Range(-600, 1200).All(step => DeltaAt(0.01 * step * deviation) < delta)
                    : Math.Abs(DeltaAt(found) - delta) < 1e-9 && DeltaAt(found + sign * 1e-3 * deviation) < delta;
            }, iter: 5000);
}
