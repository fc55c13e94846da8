using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.PaperMethod;
using LsvStream.Quant.Tests.Heston;
using MathNet.Numerics;

namespace LsvStream.Quant.Tests.PaperMethod;

public class DupireTests
{
    [Fact]
    public void Prices_between_expiries_are_blacks_under_a_flat_smile()
    {
        var spans =
            LocalVolSurface.Fit([new(0.1, 0.1 * Math.Sqrt(0.1), [0], [0.1], 0, 1), new(1, 0.1, [0], [0.1], 0, 1)]);
        var prices = new DupirePrices(new(2), spans[1], spans[0], 0.25);
        foreach (var strike in new[] { 0.9, 0.97, 1, 1.02, 1.1 })
        {
            var d2 = -Math.Log(strike) / 0.05 - 0.025;
            Assert.Equal(Black.Price(Math.Log(strike), 0.05, 1), prices.Call(strike), 1e-6);
            Assert.Equal(Black.Cdf(d2), prices.Digital(strike), 1e-4);
            Assert.Equal(1, prices.Density(strike) * strike * 0.05 / Black.Pdf(d2), 0.02);
        }
    }

    [Fact]
    public void The_fixed_point_finds_the_same_local_vol_as_newton()
    {
        var targets = SmileCompletion.Targets([.. ExactModels.Smiles(ExactModels.Read("displaced-diffusion")).Take(4)]);
        var iterated = FixedPointLocalVol.Fit(targets, [.. targets.Select(target => target.Vols)], 500);
        Assert.All(iterated.Zip(LocalVolSurface.Fit(targets)), pair =>
            Assert.InRange(Distance.Chebyshev(pair.First.Curve.LogVols, pair.Second.Curve.LogVols), 0, 3e-3));
    }

    [Fact]
    public void The_target_surface_cancels_the_grids_error_on_a_flat_smile()
    {
        ExpiryTarget[] targets = [new(1, 0.1, [-0.13, 0, 0.13], [0.1, 0.1, 0.1], 0, 3)];
        var surface = FixedPointLocalVol.TargetSurface(targets);
        Assert.NotEqual(targets[0].Vols, surface[0]);
        Assert.All(FixedPointLocalVol.Fit(targets, surface, 50)[0].Curve.LogVols,
            logVol => Assert.Equal(0.1, Math.Exp(logVol), 1e-7));
    }
}
