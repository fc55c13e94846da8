using LsvStream.Files.Names;

namespace LsvStream.Files.Tests;

/// <summary>Tables that write their vols in one unit and something else in another.</summary>
public sealed class MixedUnitTests
{
    private const string DecimalRates = "Tenor,ATM,r_dom,r_for\n1M,8.1,0.043,0.024";

    [Theory]
    [InlineData(DecimalRates, "0.043 in column 'r_dom'")]
    [InlineData("Vols in %\nTenor,ATM,USD swap,TRY swap\n2Y,21,0.043,0.45", "0.45 in column 'TRY swap'")]
    [InlineData("Tenor,USD depo %,EUR depo\n1M,4.3,0.024", "0.024 in column 'EUR depo'")]
    [InlineData("Tenor,ATM,25RR,25BF\n1M,8.1,-0.003,0.0015", "-0.003 in column '25RR'")]
    [InlineData("Tenor,ATM,25RR,25BF\n1M,0.081,-0.3,0.15", "-0.3 in column '25RR'")]
    [InlineData("Tenor,ATM,25 Strangle\n1M,8.1,8.3", "8.3 in column '25 Strangle'")]
    [InlineData("Tenor,USD swap,USD normal cap\n2Y,4.1,0.0095", "0.0095 in column 'USD normal cap'")]
    [InlineData("Tenor,USD swap,USD black cap\n2Y,4.1,0.24", "0.24 in column 'USD black cap'")]
    [InlineData("Tenor,Name,Value\n1M,ATM,8.1\n1M,USD depo,0.043", "in:3: The table is in percents")]
    public void Numbers_of_the_wrong_size_for_their_table_s_unit_are_asked_about(string text, string message) =>
        Assert.Contains(message, Load.Text(text, Load.EurUsd).Failure?.Message);

    [Theory]
    [InlineData("Tenor,ATM,USD depo (decimal)\n1M,8.1,0.043")]
    [InlineData("Tenor,ATM,USD depo\n,%,decimal\n1M,8.1,0.043")]
    [InlineData("Tenor,ATM decimal,USD depo\n1M,0.081,4.3%")]
    [InlineData("Ticker,Value\nEURUSDV1M Curncy,8.1\nUSD-DEP-1M,0.043")]
    public void A_stated_unit_settles_it(string text) =>
        Assert.Equal(["EURUSD 1M ATM 0.081", "USD 1M deposit 0.043"], Load.Text(text, Load.EurUsd).Prices());

    [Fact]
    public void The_map_that_the_refusal_suggests_settles_it()
    {
        Renaming[] map = [new("r_dom", "r_dom decimal"), new("r_for", "r_for decimal")];

        Assert.Equal(
            ["EURUSD 1M ATM 0.081", "USD 1M zero 0.043", "EUR 1M zero 0.024"],
            Load.Text(DecimalRates, Load.EurUsd with { Renamings = map }).Prices());
    }

    [Fact]
    public void The_flag_is_obeyed_with_a_note()
    {
        var read = Load.Text(DecimalRates, Load.EurUsd with { Units = VolUnits.Percent });

        Assert.Equal("USD 1M zero 0.00043", read.Prices()[1]);
        Assert.Contains("Took 0.043 in column 'r_dom' for a percent", string.Join('\n', read.Value.Notes));
    }

    [Fact]
    public void Low_deposits_beside_a_grid_are_read_as_release_one_read_them_and_noted()
    {
        var read = Load.Text("Tenor,ATM,USD depo,EUR depo\n1M,6.1,0.11,-0.02", Load.EurUsd);

        Assert.Equal(["EURUSD 1M ATM 0.061", "USD 1M deposit 0.0011", "EUR 1M deposit -0.0002"], read.Prices());
        Assert.Contains("Took 0.11 in column 'USD depo' for a percent", string.Join('\n', read.Value.Notes));
    }

    [Theory]
    [InlineData("USDJPY\nTenor,ATM,USD depo,JPY depo\n1M,8.1,5.3,0.02")]
    [InlineData("EURJPY\nTenor,ATM,EUR depo,JPY depo\n1M,8.1,-0.5,0.02")]
    [InlineData("Rates in %\nTenor,JPY depo\n1M,0.02")]
    public void A_rate_near_zero_follows_a_neighbour_or_a_title_that_leaves_no_doubt(string text) =>
        Assert.Contains("JPY 1M deposit 0.0002", Load.Text(text, Load.EurUsd with { Pair = null }).Prices());
}
