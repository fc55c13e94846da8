using LsvStream.Domain.Quotes;

namespace LsvStream.Files.Tests;

public sealed class VolGridTests
{
    [Theory]
    [InlineData("Tenor,ATM,25RR,25BF\n1Y,8.5,-0.55,0.3")]
    [InlineData(",atm vol,RR 25D,25 delta fly\n12m,0.085,-0.0055,0.003")]
    [InlineData("Exp;ATM;25DRR;25DBF\n1 year;8,500;-0,550;0,300")]
    [InlineData("Tenor,ATM,25d RR,25d BF\n1Y,8.5%,-0.55%,30bp")]
    [InlineData("Tenor,ATM,25D,\n,,RR,BF\n1Y,8.5,-0.55,0.3")]
    [InlineData("Tenor,ATM,,25D RR,,25D BF,\n,Bid,Ask,Bid,Ask,Bid,Ask\n1Y,8.4,8.6,-0.7,-0.4,0.2,0.4")]
    [InlineData("Tenor,ATM,,25D RR,,25D BF,\n,Mid,Spread,Mid,Spread,Mid,Spread\n1Y,8.5,0.2,-0.55,0.3,0.3,0.2")]
    [InlineData("Tenor,ATM Bid,ATM Offer,25RR,25BF\n1Y,8.4,8.6,-0.55,0.3")]
    [InlineData("Tenor,ATM,25RR,25BF\n1Y,8.4/8.6,-0.7 / -0.4,0.2/0.4")]
    [InlineData("Tenor,ATM,25D RR USD,25D BF USD\n1Y,8.5,0.55,0.3")]
    [InlineData("Tenor   ATM   25D RR   25D BF\n1Y      8.5   -0.55    0.3")]
    public void A_smile_reads_the_same_in_every_layout(string text) => Assert.Equal(
        ["EURUSD 1Y ATM 0.085", "EURUSD 1Y 25RR -0.0055", "EURUSD 1Y 25BF 0.003"],
        Load.Text(text, Load.EurUsd).Prices());

    [Fact]
    public void A_call_on_the_second_currency_is_a_put_on_the_pair() => Assert.Equal(
        ["EURUSD ON 25C 0.08", "EURUSD ON 10P 0.09"],
        Load.Text("T,25D Call EUR,10D Call USD\n1D,8,9", Load.EurUsd).Prices());

    [Fact]
    public void The_title_gives_the_pair_date_and_spot_but_an_export_date_is_not_the_market_date()
    {
        var read = Load.Text("""
            Report,
            GBP/USD vols as of 14 Mar 2025,
            Exported 2025-04-01,
            Spot date,2025-03-18
            Spot:,1.2935
            Tenor,ATM
            1M,7.5
            """);

        Assert.Equal(["GBPUSD spot 1.2935", "GBPUSD 1M ATM 0.075"], read.Prices());
        Assert.All(read.Value.Quotes, quote => Assert.Equal(new(2025, 3, 14), quote.Time.Date));
    }

    [Theory]
    [InlineData("EURUSD\nTenor,ATM\n1M,7.5\n\nUSDJPY\nTenor,ATM\n1M,11")]
    [InlineData("Tenor,ATM\nEURUSD\n1M,7.5\nUSDJPY\n1M,11")]
    [InlineData("Pair,Tenor,ATM\nEURUSD,1M,7.5\nUSDJPY,1M,11")]
    [InlineData("Tenor,EURUSD ATM,USDJPY ATM\n1M,7.5,11")]
    [InlineData(",EURUSD,USDJPY\nTenor,ATM,ATM\n1M,7.5,11")]
    public void Several_pairs_on_one_sheet_are_kept_apart(string text) => Assert.Equal(
        ["EURUSD 1M ATM 0.075", "USDJPY 1M ATM 0.11"], Load.Text(text, new() { Date = new(2025, 3, 14) }).Prices());

    [Fact]
    public void Points_rates_and_expiry_dates_may_stand_beside_the_smile()
    {
        var read = Load.Text("Tenor,Expiry,ATM,Fwd points,USD depo\n1Y,2026-03-12,8.5,222.5,4.1", Load.EurUsd);

        Assert.Equal(["EURUSD 1Y ATM 0.085", "EURUSD 1Y forward 222.5", "USD 1Y deposit 0.041"], read.Prices());
        Assert.Equal(new(2026, 3, 12), read.Value.Quotes.OfType<FxVolQuote>().Single().Expiry);
    }

    [Fact]
    public void A_gap_is_left_out_and_noted()
    {
        var read = Load.Text("Tenor,ATM,25RR\n1M,8,#N/A N/A\n1Y,9,", Load.EurUsd);

        Assert.Equal(["EURUSD 1M ATM 0.08", "EURUSD 1Y ATM 0.09"], read.Prices());
        Assert.Contains("in:1: Left out the gaps in column '25RR': 1M, 1Y.", read.Value.Notes);
    }

    [Fact]
    public void The_vols_of_a_pegged_pair_need_their_units_stated()
    {
        const string text = "USDHKD\nTenor,ATM\n1M,0.45";
        var hints = new FileHints { Date = new(2025, 3, 14) };

        Assert.Contains("--units", Load.Text(text, hints).Failure?.Message);
        Assert.Equal(["USDHKD 1M ATM 0.0045"], Load.Text(text, hints with { Units = VolUnits.Percent }).Prices());
    }

    [Theory]
    [InlineData("Tenor,ATM,RR,BF\n1Y,8.5,-0.5,0.3", "Name the delta of column 'RR'")]
    [InlineData("Tenor,ATM\n1M,8.5\n3M,0.085\n1Y,8.6", "in:3: The vol 0.085 looks like a decimal")]
    [InlineData("Tenor,25RR\n1M,-0.2", "--units")]
    [InlineData("Tenor,ATM\n1M,8.5\n1M,9", "in:3: EURUSD 1M ATM is given twice")]
    [InlineData("Tenor,ATM\n1M,8.5\n1Q,9", "in:3: '1Q' is not a tenor")]
    [InlineData(",ATM,,25RR\nSpread,Mid,Spread,Mid,\n0.2,8.5,0.1,0.3,1M", "No name stands over column 'Spread'")]
    [InlineData("Tenor  ATM  25RR  25BF\n1M     8.5        0.3", "write - in every empty cell")]
    [InlineData("Tenor,ATM Bid\n1M,8.5", "a bid but no ask")]
    [InlineData("Tenor,ATM,25D Call JPY\n1M,8.5,9", "options on JPY")]
    [InlineData("Expiry,ATM\n2025-04-14,8.5", "no column of tenors")]
    [InlineData("Tenor,ATM,25RR\n1M,8,5,0,3", "The row has 5 cells")]
    public void A_grid_that_could_be_misread_is_refused(string text, string message) =>
        Assert.Contains(message, Load.Text(text, Load.EurUsd).Failure?.Message);

    [Fact]
    public void What_a_grid_lacks_is_asked_for_by_its_flag()
    {
        Assert.Contains("--pair", Load.Text("Tenor,ATM\n1M,8", Load.EurUsd with { Pair = null }).Failure?.Message);
        Assert.Contains("--date", Load.Text("Tenor,ATM\n1M,8", Load.EurUsd with { Date = null }).Failure?.Message);
    }

    [Fact]
    public void A_Bloomberg_export_gives_its_mids()
    {
        var prices = Load.Path(TestFiles.External("markets/files/usdjpy_18082024.xlsx"),
            new() { Date = new(2024, 8, 16) }).Prices();

        Assert.Equal(24 * 5, prices.Length);
        Assert.Equal(["USDJPY ON ATM 0.07655", "USDJPY ON 25C 0.07277", "USDJPY ON 25P 0.08662"], prices[..3]);
        Assert.Equal("USDJPY 30Y 10P 0.17217", prices[^1]);
    }
}
