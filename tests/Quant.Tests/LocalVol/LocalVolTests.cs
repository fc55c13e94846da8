using CsCheck;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Tests.Heston;

namespace LsvStream.Quant.Tests.LocalVol;

public sealed class LocalVolTests
{
    [Fact]
    public void Flat_smiles_give_their_forward_vols_from_overnight_to_thirty_years() =>
        Gen.Select(Gen.Double[0.03, 0.6], Gen.Double[0.003, 1], Gen.Double[1.2, 30], Gen.Double[0.7, 1.4]).Seeded()
            .Sample(
            (vol, first, growth, ratio) =>
            {
                var second = first * growth;
                var secondVol = vol * Math.Sqrt((first + ratio * ratio * (second - first)) / second);

                var spans = LocalVolSurface.Fit([Flat(first, vol), Flat(second, secondVol)]);

                // The payoff's kink once cost the first span 8e-4 here.
                Assert.All(spans[0].Curve.LogVols, logVol => Assert.Equal(Math.Log(vol), logVol, 1e-4));
                Assert.All(spans[1].Curve.LogVols, logVol => Assert.Equal(Math.Log(ratio * vol), logVol, 1e-3));
            }, iter: 100);

    [Fact]
    public void A_displaced_diffusions_smiles_give_back_its_local_vol()
    {
        var model = ExactModels.Read("displaced-diffusion");
        var slice = model.Leverage.Slices[0];

        var spans = LocalVolSurface.Fit(SmileCompletion.Targets(ExactModels.Smiles(model)));

        foreach (var span in spans)
        {
            double[] spots =
                [.. span.Target.Moneyness[1..^1].Select(y => model.Forward(span.Target.Time) * Math.Exp(y))];
            var exact = new double[spots.Length];
            Numerics.Spline.Resample(slice.Spots.AsSpan(), slice.Values.AsSpan(), spots, exact);
            Assert.All(
                exact.Zip(span.Curve.LogVols[1..]), both => Assert.Equal(1, Math.Exp(both.Second) / both.First, 0.005));
            Assert.All(span.ImpliedVols.Zip(span.Target.Vols), both => Assert.Equal(both.Second, both.First, 1e-6));
        }
    }

    [Fact]
    public void A_smile_that_no_local_vol_reaches_is_missed_openly()
    {
        var spans = LocalVolSurface.Fit([Flat(1, 0.2), Flat(2, 0.13) with { Width = 0.21 }]);

        Assert.True(spans[1].IsRestrained);
        Assert.All(spans[1].ImpliedVols, vol => Assert.InRange(vol, 0.2 / Math.Sqrt(2), 0.145));
    }

    [Fact]
    public void An_expiry_with_only_its_ATM_borrows_wings_from_its_neighbours()
    {
        var smiles = ExactModels.Smiles(ExactModels.Read("heston-2cir"));
        var index = smiles.Length - 3;
        Smile bare =
            smiles[index] with { Points = [.. smiles[index].Points.Where(point => point.Pillar == Pillar.Atm)] };

        var target = SmileCompletion.Targets(smiles.SetItem(index, bare))[index];

        Assert.Equal((2, 1), (target.FirstQuoted, target.QuotedCount));
        Assert.All(target.Vols.Zip(smiles[index].Points), both => Assert.Equal(both.Second.Vol, both.First, 0.002));
    }

    [Fact]
    public void A_uniform_error_in_variance_is_half_that_error_in_vol()
    {
        var span = LocalVolSurface.Fit([Flat(1, 0.2)])[0];
        var propagation = new ErrorPropagation(1);
        propagation.Enter(span);

        for (var step = 0; step < 50; step++)
        {
            var deviation = 0.2 * Math.Sqrt((step + 0.5) / 50);
            double[] z = [.. Enumerable.Range(-60, 121).Select(k => 0.1 * k)];
            double[] y = [.. z.Select(x => deviation * (x - deviation / 2))];
            double[] mass = [.. z.Select(x => 0.1 * Numerics.Black.Pdf(x))];
            propagation.Step(0.02, y, [[.. mass.Select(p => 0.01 * p)]]);
        }

        Assert.All(propagation.VolErrors(0), error => Assert.Equal(0.001, error, 2e-5));
    }

    private static ExpiryTarget Flat(double time, double vol)
    {
        var width = vol * Math.Sqrt(time);
        return new(time, width, [.. ((double[])[-1.28, -0.67, 0, 0.67, 1.28]).Select(z => z * width)],
            [vol, vol, vol, vol, vol], 0, 5);
    }
}
