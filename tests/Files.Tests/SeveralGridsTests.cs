using ClosedXML.Excel;
using LsvStream.Domain.Quotes;

namespace LsvStream.Files.Tests;

/// <summary>Files with several grids or histories that could be taken for one another.</summary>
public sealed class SeveralGridsTests
{
    [Theory]
    [InlineData(",EURUSDV1M Curncy,,EURUSD25R1M Curncy")]
    [InlineData("Date,EURUSDV1M Curncy,Date,EURUSD25R1M Curncy")]
    [InlineData("EURUSDV1M Curncy,,EURUSD25R1M Curncy,\nDate,PX_LAST,Date,PX_LAST")]
    public void Each_history_keeps_its_own_dates(string header)
    {
        var read = Load.Text($"{header}\n2025-03-13,8.2,2025-03-12,-0.4\n2025-03-14,8.1,,");

        Assert.Equal(["EURUSD 1M ATM 0.082", "EURUSD 1M ATM 0.081", "EURUSD 1M 25RR -0.004"], read.Prices());
        Assert.Equal([13, 14, 12], read.Value.Quotes.Select(quote => quote.Time.Day));
    }

    [Fact]
    public void Grids_of_two_days_side_by_side_give_the_later_day_s_market()
    {
        var read = Load.Text("EURUSD,,,,\n13-Mar-2025,,,14-Mar-2025,\nTenor,ATM,,Tenor,ATM\n1M,8.4,,1M,8.1");

        Assert.Equal(0.081, read.Value.Market().Value.Quotes.OfType<FxVolQuote>().Single().Vol);
    }

    [Theory]
    [InlineData("Daily change", "0.3")]
    [InlineData("Strikes", "20.05")]
    public void A_grid_below_does_not_replace_the_vols_above(string title, string number)
    {
        var read = Load.Text($"Tenor,ATM\n1M,8.1\n\n{title}\nTenor,ATM\n1M,{number}", Load.EurUsd);

        Assert.Equal(["EURUSD 1M ATM 0.081"], read.Prices());
        Assert.Contains("in:5: Ignored this grid", string.Join('\n', read.Value.Notes));
    }

    [Fact]
    public void A_grid_below_that_agrees_adds_to_the_one_above() => Assert.Contains(
        "EURUSD 1M 10RR -0.006",
        Load.Text("Tenor,ATM,25RR\n1M,8.1,-0.3\n\nTenor,ATM,10RR\n1M,8.1,-0.6", Load.EurUsd).Prices());

    [Theory]
    [InlineData("2025-03-14 bid,,,2025-03-14 ask,\nTenor,ATM,,Tenor,ATM\n1M,8,,1M,8.2")]
    [InlineData("Bids\nTenor,ATM\n1M,8\n\nOffers\nTenor,ATM\n1M,8.2")]
    public void A_grid_of_bids_beside_one_of_asks_is_not_taken_for_mids(string text) =>
        Assert.Contains("one side of the market", Load.Text(text, Load.EurUsd).Failure?.Message);

    [Fact]
    public void Of_two_sheets_that_disagree_the_user_chooses_one()
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("Today").Cell(1, 1).InsertData(new object[][] { ["Tenor", "ATM"], ["1M", 8.1] });
        workbook.AddWorksheet("Before").Cell(1, 1).InsertData(new object[][] { ["Tenor", "ATM"], ["1M", 8.4] });
        using var saved = new MemoryStream();
        workbook.SaveAs(saved);

        Assert.Contains("Choose one with --sheet", Load.Bytes(saved.ToArray(), Load.EurUsd).Failure?.Message);
        Assert.Equal(
            ["EURUSD 1M ATM 0.081"], Load.Bytes(saved.ToArray(), Load.EurUsd with { Sheets = ["Today"] }).Prices());
    }
}
