using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Files.Tests;

public sealed class OutrightTests
{
    private const string Outrights = "Tenor,Outright\nSpot,1.0875\n1M,1.08941\n";
    private const string Vols = "Spot,1.09\nTenor,ATM\n1M,8.1\n";

    [Theory]
    [InlineData(Outrights, Vols)]
    [InlineData(Vols, Outrights)]
    [InlineData(Vols + Outrights)]
    [InlineData(Outrights + "EURUSD,\nTenor,Spot,ATM\n1M,1.09,8.1")]
    public void Outrights_keep_the_carry_over_the_spot_that_they_came_with(params string[] files)
    {
        var market = Load.Texts(Load.EurUsd, files).Value.Market().Value.Quotes;

        var points = market.OfType<FxForwardQuote>().Single();
        Assert.Equal((19.1, 1.0875), (points.Points, points.Spot));
    }

    [Fact]
    public void Outrights_with_no_spot_of_their_own_take_that_of_their_day_and_no_other()
    {
        var hints = Load.EurUsd with { Date = null };

        var read = Load.Texts(hints, $"2025-03-13,\n{Vols}", "Date,1M outright\n2025-03-13,1.092\n2025-03-14,1.099");

        Assert.Equal(20, read.Value.Quotes.OfType<FxForwardQuote>().Single().Points);
        Assert.Contains("2:3: Ignored 1 outright forwards", string.Join('\n', read.Value.Notes));
    }

    [Fact]
    public void Points_of_the_pair_the_other_way_up_keep_their_carry_beside_a_spot_of_this_way()
    {
        var hints = Load.EurUsd with { Pair = CurrencyPair.Parse("USDEUR").Value };

        var read = Load.Texts(hints, "EURUSD\nTenor,Spot,ATM,Points\n1Y,1.25,8,250", "Ticker,Last\nUSDEUR=,0.81");

        var points = read.Value.Quotes.OfType<FxForwardQuote>().Single();
        Assert.Equal(1.25 / 1.275, 1 + points.Points * 1e-4 / (points.Spot ?? 0.81), 1e-9);
    }
}
