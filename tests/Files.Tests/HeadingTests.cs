using LsvStream.Files.Names;

namespace LsvStream.Files.Tests;

/// <summary>Headings and labels that are close to those of another quote.</summary>
public sealed class HeadingTests
{
    [Theory]
    [InlineData("Tenor,0.1 Put,ATM,0.25 Call\n1M,8.9,8.1,8")]
    [InlineData("Tenor,Put -0.10,ATM,.25 delta call\n1M,8.9,8.1,8")]
    [InlineData("Tenor;0,1 P;ATM;25,0 C\n1M;8,9;8,1;8")]
    [InlineData("Tenor,put.10,ATM,call.25\n1M,8.9,8.1,8")]
    [InlineData("Tenor,Delta,Type,Vol\n1M,-0.1,Put,8.9\n1M,0.5,ATM,8.1\n1M,0.25,Call,8")]
    [InlineData("Tenor,Pillar,Vol %\n1M,0.1P,8.9\n1M,ATM,8.1\n1M,0.25C,8")]
    public void A_delta_may_be_a_decimal(string text) => Assert.Equal(
        ["EURUSD 1M 10P 0.089", "EURUSD 1M ATM 0.081", "EURUSD 1M 25C 0.08"], Load.Text(text, Load.EurUsd).Prices());

    [Theory]
    [InlineData("2.5D Put")]
    [InlineData("0.025 Put")]
    [InlineData("1/4 call")]
    [InlineData("RR 2.5Y")]
    [InlineData("Forward vol")]
    [InlineData("Spot vol")]
    [InlineData("USD swap vol")]
    [InlineData("Points %")]
    public void A_heading_that_only_looks_like_a_quote_s_is_noted_and_left_out(string heading)
    {
        var read = Load.Text($"Tenor,ATM,{heading}\n1M,8.1,1.1", Load.EurUsd with { Spot = 1.1 });

        Assert.Equal(["EURUSD 1M ATM 0.081", "EURUSD spot 1.1"], read.Prices());
        Assert.Contains($"in:1: Ignored column '{heading}'.", read.Value.Notes);
    }

    [Fact]
    public void Names_that_differ_only_in_sign_are_mapped_apart()
    {
        var hints = Load.EurUsd with { Renamings = [new Renaming("d -0.25", "25P"), new Renaming("d 0.25", "25C")] };

        Assert.Equal(
            ["EURUSD 1M 25P 0.084", "EURUSD 1M 25C 0.08"], Load.Text("Tenor,d -0.25,d 0.25\n1M,8.4,8", hints).Prices());
    }

    [Fact]
    public void Spot_next_points_are_not_overnight_points() => Assert.Equal(
        ["EURUSD ON forward 0.5", "EURUSD 1D forward 1.7"],
        Load.Text("Tenor,Points\nON,0.5\nS/N,1.7", Load.EurUsd).Prices());

    [Fact]
    public void A_column_takes_no_pair_from_its_neighbours_if_they_name_two() => Assert.Contains(
        "--pair",
        Load.Text("Tenor,EURUSD ATM,USDJPY ATM,25RR\n1M,8.1,10.5,-1.2%", Load.EurUsd with { Pair = null })
            .Failure?.Message);

    [Fact]
    public void Of_a_ticker_s_fields_only_the_price_is_read()
    {
        var read = Load.Text(
            """
            Ticker,Field,Value
            EURUSDV1M Curncy,PX_LAST,8.1
            EURUSDV3M Curncy,PX_BID,7.5
            EURUSDV1Y Curncy,CHG_NET_1D,2.1
            """,
            Load.EurUsd);

        Assert.Equal(["EURUSD 1M ATM 0.081"], read.Prices());
        Assert.Contains("in:4: Ignored 1 rows of 'CHG_NET_1D'.", read.Value.Notes);
    }

    [Fact]
    public void Other_fields_beside_a_ticker_s_price_are_left_out() => Assert.Equal(
        ["EURUSD 1M ATM 0.081"],
        Load.Text(",EURUSDV1M Curncy,,\nDates,PX_HIGH,PX_LAST,CHG_NET_1D\n2025-03-14,8.6,8.1,2.1").Prices());

    [Theory]
    [InlineData("Tenor,Pillar,Side,Vol\n1M,ATM,Bid,0.08\n1M,ATM,Ask,0.082")]
    [InlineData("Tenor,Name,Side,Vol\n1M,ATM,Bid,0.08\n1M,ATM,Ask,0.082")]
    public void A_row_for_one_side_is_not_taken_for_the_mid(string text)
    {
        var withMid = text.Replace("Vol\n", "Vol\n1M,ATM,Mid,0.081\n", StringComparison.Ordinal);

        Assert.Contains("no row holds a mid", Load.Text(text, Load.EurUsd).Failure?.Message);
        Assert.Equal(["EURUSD 1M ATM 0.081"], Load.Text(withMid, Load.EurUsd).Prices());
    }

    [Theory]
    [InlineData("Ccy,Tenor,ATM\nEURUSD,1M,8.1\nUSD/JPY,1Y,10.5")]
    [InlineData("Tenor,Strike,Vol,Name\n1M,ATM,8.1,EURUSD\n1Y,ATM,10.5,USDJPY")]
    public void A_column_of_pairs_is_known_by_its_cells(string text) =>
        Assert.Equal(["EURUSD 1M ATM 0.081"], Load.Text(text, Load.EurUsd).Prices());

    [Theory]
    [InlineData("Trade Date")]
    [InlineData("LAST_UPDATE_DT")]
    public void A_stale_row_keeps_its_own_date(string heading) => Assert.Equal(
        new(2025, 1, 14),
        Load.Text($"Ticker,{heading},Last\nEURUSDV1M Curncy,2025-01-14,8.9", Load.EurUsd)
            .Value.Quotes.Single().Time.Date);

    [Fact]
    public void A_sheet_of_several_pairs_points_gives_their_spots_too() => Assert.Equal(
        ["EURUSD spot 1.0875", "EURUSD 1M forward 19.1"],
        Load.Text("Pair,Tenor,Spot,Points\nEURUSD,1M,1.0875,19.1\nUSDJPY,1M,148.5,-51", Load.EurUsd).Prices());
}
