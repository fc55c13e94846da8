using LsvStream.Domain.Models;
using LsvStream.Publisher.Page;

namespace LsvStream.Publisher.Tests.Page;

public sealed class ModelPictureTests
{
    private static readonly ModelDocument Model = SubscriberHost.FlatModel("EURUSD", 1) with
    {
        Domestic = new(new([2], [Math.Exp(-0.06)])),
        Foreign = new(new([2], [Math.Exp(0.02)])),
        Leverage = new(LeverageInterpolation.Linear, [new(0, [0.9, 1.1], [0.9, 1.1]), new(1, [1], [3])]),
        Fit = new() { Quotes = [new("2Y", "ATM", 2, 1.08, 0.2), new("2Y", "25C", 2, 1.3, 0.5)] },
    };

    [Fact]
    public void The_grid_samples_the_slice_in_force_at_deviations_of_the_atm_vol_from_the_forward()
    {
        var grid = ModelPicture.Of(Model).Leverage!;
        foreach (var (row, deviations) in grid.Deviations.Index())
        {
            foreach (var (column, time) in grid.Times.Index())
            {
                var spot = Math.Exp(0.04 * time + deviations * 0.2 * Math.Sqrt(time));
                Assert.Equal(spot, grid.Spots[row][column], 1e-5);
                Assert.Equal(time < 1 ? Math.Clamp(spot, 0.9, 1.1) : 3, grid.Values[row][column], 1e-5);
            }
        }
        Assert.InRange(grid.Times[^1], 1.9, 2);
    }

    [Fact]
    public void Curves_are_continuous_zero_rates_to_the_last_expiry() =>
        Assert.Equal(new CurvePoint(2, 0.03f, -0.01f, (float)Math.Exp(0.08)), ModelPicture.Of(Model).Curves[^1]);

    [Fact]
    public void A_minimal_document_has_a_picture()
    {
        var picture = ModelPicture.Of(SubscriberHost.FlatModel("EURUSD", 1));
        Assert.All(picture.Leverage!.Values.SelectMany(row => row), value => Assert.Equal(0.1f, value));
        Assert.Null(picture.LocalVol);
    }
}
