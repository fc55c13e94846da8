using System.Numerics;
using CsCheck;
using LsvStream.Quant.Simulation;
using MathNet.Numerics.Distributions;

namespace LsvStream.Quant.Tests.Simulation;

public sealed class LanesTests
{
    [Fact]
    public void Exp_and_log_agree_with_the_library() => Gen.Float[-20, 20].Seeded().Sample(x =>
    {
        Assert.Equal(1, Lanes.Exp(Lanes.All(x))[0] / Math.Exp(x), 3e-6);
        Assert.Equal(x, Lanes.Log(Lanes.All(Math.Exp(x)))[0], 3e-7 * (1 + Math.Abs(x)));
    }, iter: 2000);

    [Fact]
    public void The_normal_quantile_agrees_with_the_library_out_to_the_last_bit() =>
        Gen.Select(Gen.UInt, Gen.Int[0, 31], Gen.Bool).Seeded().Sample((bits, shift, upper) =>
        {
            var fraction = upper ? ~(bits >> shift) : bits >> shift;
            var exact = Normal.InvCDF(0, 1, ((fraction >> 9) + 0.5) / (1 << 23));
            Assert.Equal(exact, Lanes.NormalQuantile(new Vector<uint>(fraction))[0], 2e-5);
        }, iter: 2000);

    [Fact]
    public void A_normal_maps_to_the_exponential_of_the_same_rank() => Gen.Float[-0.9f, 6].Seeded().Sample(z =>
        Assert.Equal(-Math.Log(Normal.CDF(0, 1, -z)), Lanes.NormalToExponential(Lanes.All(z))[0], 3e-5), iter: 2000);

    [Theory]
    [InlineData(float.NaN, 0)]
    [InlineData(float.NegativeInfinity, 0)]
    [InlineData(float.PositiveInfinity, 9)]
    [InlineData(4.5f, 4.5f)]
    public void A_position_is_always_inside_its_table(float x, float expected) =>
        Assert.Equal(expected, Lanes.Position(Lanes.All(x), Lanes.All(9f))[0]);
}
