using System.Globalization;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Tests.Conventions;

public class BuiltInConventionTests
{
    [Theory]
    [InlineData("EURUSD", "2 Spot False DeltaNeutral 0.0001 Foreign")]
    [InlineData("GBPUSD", "2 Spot False DeltaNeutral 0.0001 Foreign")]
    [InlineData("AUDUSD", "2 Spot False DeltaNeutral 0.0001 Foreign")]
    [InlineData("USDJPY", "2 Spot True DeltaNeutral 0.01 Domestic")]
    [InlineData("USDCAD", "1 Spot True DeltaNeutral 0.0001 Domestic")]
    [InlineData("EURGBP", "2 Spot True DeltaNeutral 0.0001 Domestic")]
    [InlineData("EURCAD", "2 Spot True DeltaNeutral 0.0001 Domestic")]
    [InlineData("AUDJPY", "2 Spot True DeltaNeutral 0.01 Domestic")]
    [InlineData("USDTRY", "1 Forward True DeltaNeutral 0.0001 Domestic")]
    [InlineData("EURTRY", "2 Forward True DeltaNeutral 0.0001 Domestic")]
    [InlineData("USDBRL", "2 Forward True Forward 0.0001 Domestic")]
    [InlineData("XAUUSD", "2 Forward False DeltaNeutral 0.0001 Foreign")]
    public void Pairs_have_the_markets_conventions(string pair, string expected)
    {
        var c = new PairConventions(CurrencyPair.Parse(pair).Value, new());
        Assert.Equal(expected, $"{c.SpotLag} {c.Delta} {c.PremiumAdjusted} {c.Atm} {c.PipSize} {c.Basis}");
    }

    [Theory]
    [InlineData("2007-01-31", "2007-02-28", 28)]
    [InlineData("2007-02-28", "2007-08-31", 183)]
    [InlineData("2006-08-31", "2007-02-28", 178)]
    [InlineData("2007-09-30", "2008-03-31", 180)]
    public void Thirty_360_is_the_bond_basis(string start, string end, int days)
    {
        static DateOnly Date(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);
        Assert.Equal(days / 360.0, DayCount.Thirty360.Years(Date(start), Date(end)));
    }
}
