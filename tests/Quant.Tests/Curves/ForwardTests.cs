using LsvStream.Domain.Conventions;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Tests.Markets;

namespace LsvStream.Quant.Tests.Curves;

public class ForwardTests
{
    [Fact]
    public void Carry_runs_from_spot_to_delivery_and_sits_at_the_expiry()
    {
        var market = Desk.Flat().After(24).Atms("ON=10 2D=10 1W=10 2M=10 10Y=10").Resolve();
        Assert.All(market.Smiles, smile =>
        {
            Assert.Equal(1.1 * Math.Exp(0.02 * market.SpotDate.YearsTo(smile.Delivery)), smile.Forward, 1e-14);
            Assert.Equal(smile.Forward, market.Forward(smile.Time), 1e-14);
        });
    }

    [Theory]
    [InlineData("EURUSD", "{}", 0.0001, false)]
    [InlineData("USDJPY", "{}", 0.01, true)]
    [InlineData("EURUSD", """{"basis":"domestic","pipSize":0.001}""", 0.001, true)]
    public void Points_fix_the_forward_and_bend_one_curve(string pair, string settings, double pip, bool bendsDomestic)
    {
        var desk = Desk.Flat(pair, settings).Spot(1e4 * pip).Atms("1M=10 1Y=10");
        var plain = desk.Resolve();
        var market = desk.Points("1M=20 6M=130 1Y=250").Resolve();
        Assert.Equal(10_020 * pip, market.Forward(market.Smiles[0].Time), 1e-10 * pip);
        Assert.Equal(10_250 * pip, market.Forward(market.Smiles[1].Time), 1e-10 * pip);
        double Unbent(ResolvedMarket m) => (bendsDomestic ? m.Foreign : m.Domestic).Curve.Discount(m.Smiles[1].Time);
        Assert.Equal(Unbent(plain), Unbent(market));
        Assert.Empty(market.Warnings);
    }

    [Fact]
    public void The_basis_goes_on_at_its_average_rate_and_the_curves_outlast_the_expiries()
    {
        var market = Desk.Flat().Points("6M=100 1Y=275").Atms("1Y=10 5Y=10").Resolve();
        var carry = Math.Log(1.1275 / 1.1);
        Assert.Equal(1.1 * Math.Exp(
            carry * market.SpotDate.YearsTo(market.Smiles[1].Delivery)), market.Smiles[1].Forward, 1e-13);
        Assert.Equal(carry, Math.Log(market.Forward(60) / market.Forward(59)), 1e-12);
        Assert.Equal(Math.Exp(-0.04 * 20), market.Domestic.Curve.Discount(20), 2e-4);
    }

    [Theory]
    [InlineData("USD", "EUR")]
    [InlineData("EUR", "USD")]
    public void Points_stand_in_for_a_missing_curve(string quoted, string implied)
    {
        var market = new Desk().Spot(1.1).Rates("zero", quoted, "5Y=3").Points("1Y=220").Atms("1Y=10 2Y=10").Resolve();
        Assert.Equal(1.122, market.Forward(market.Smiles[0].Time), 1e-14);
        Assert.Equal(1.1 * 1.02 * 1.02, market.Forward(market.Smiles[1].Time), 1e-14);
        Assert.Equal(Math.Exp(-0.03), (quoted == "USD" ? market.Domestic : market.Foreign).Curve.Discount(1), 1e-14);
        Assert.Contains($"no {implied} rates", market.Warning(WarningCode.CurveImplied));
        Assert.StartsWith($"The {implied} curve ends on 2026-02-12", market.Warning(WarningCode.CurveExtrapolated));
    }

    [Theory]
    [InlineData("1Y=2200", "largeBasis", "EURUSD 1Y forward is 16.2% a year away")]
    [InlineData("1Y=-22000", "unusableQuote", "Dropped EURUSD 1Y forward: the forward is not positive")]
    [InlineData("ON=0.6", "unusableQuote", "Dropped EURUSD ON forward")]
    [InlineData(
        "4W=17 1M=17", "duplicateQuote", "Dropped EURUSD 1M forward: EURUSD 4W forward has the same delivery date.")]
    [InlineData("1M=17 3M=-54 6M=110 1Y=222", "outlier", "EURUSD 3M forward is far out of line")]
    public void Bad_points_are_named(string points, string code, string warning) =>
        Assert.StartsWith(warning, Desk.Flat().Points(points).Atms("1Y=10").Resolve().Warning(code));
}
