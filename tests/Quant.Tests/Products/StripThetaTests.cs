using static LsvStream.Quant.Tests.Pricing.BlackScholesFormulas;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Products;

/// <summary>The theta of strips that jump. The model's date is a Wednesday, so theta is for one day.</summary>
public sealed class StripThetaTests
{
    [Theory]
    [InlineData(90, "exact", "")]
    [InlineData(90, "none", "")]
    [InlineData(1, "exact", "")]
    [InlineData(90, "exact", ",'targetCount':3")]
    public void A_tarn_of_two_fixings_decays_as_the_integral_over_the_first(int first, string lastPayment, string more)
    {
        const double Strike = 1.28, Target = 0.12;
        var last = lastPayment == "exact" ? 1 : 0;
        double Second(double rate)
        {
            var left = Target - Math.Max(0, Strike - rate);
            return Surviving(rate, 90, _ => last * left, to: Strike - left)
                + Surviving(rate, 90, next => Strike - next, from: Strike - left, to: Strike)
                - 2 * Option(rate, 90, Strike, 1);
        }

        double Value(int days) => days == 0
            ? Strike - Spot + Second(Spot)
            : Surviving(Spot, days, rate => Strike - rate + Second(rate), from: Strike - Target, to: Strike)
                + Surviving(Spot, days, rate => 2 * (Strike - rate) + Second(rate), from: Strike)
                + (days > 1 ? Surviving(Spot, days, _ => last * Target, to: Strike - Target) : 0);
        var terms = $"'side':'sell','strike':{Strike},'target':{Target},'lastPayment':'{lastPayment}','gearing':2";

        var mark = BlackScholes().Mark(Unit("tarn", $"'fixings':{Days(first, first + 90)},{terms}{more}"), 65_536);

        Assert.Equal(1, mark.Theta!.Value / (Value(first - 1) - Value(first)), 0.03);
    }

    [Fact]
    public void Under_a_smile_and_random_rates_a_knock_in_strip_decays_as_its_options_do()
    {
        var model = Exact("heston-2cir");
        int[] fixings = [.. Enumerable.Range(1, 12).Select(k => 91 * k)];
        double Theta(string product, string terms) => model
            .Marks([.. fixings.Select(day => Unit(product, $"'expiry':{Day(day)},{terms}"))])
            .Sum(mark => mark.Theta!.Value);
        var losses = Theta("vanilla", "'optionType':'put','strike':1.05")
            + (1.13 - 1.05) * Theta("digital", "'optionType':'put','strike':1.05");
        var expected = Theta("vanilla", "'optionType':'call','strike':1.13") - 3 * losses;

        var mark = model.Mark(
            Unit("accumulator", $"'fixings':{Days(fixings)},'side':'buy','strike':1.13,'knockIn':1.05,'gearing':3"));

        Assert.Equal(1, mark.Theta!.Value / expected, 0.03);
    }
}
