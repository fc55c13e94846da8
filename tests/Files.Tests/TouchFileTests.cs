using LsvStream.Domain.Quotes;

namespace LsvStream.Files.Tests;

public class TouchFileTests
{
    private const string Start = """{"type":"fxTouch","time":"2025-02-10T16:00:00Z","pair":"EURUSD","tenor":"6M",""";

    [Theory]
    [InlineData("type,time,pair,tenor,product,lower,upper,price\n"
        + "fxTouch,2025-02-10T16:00:00Z,EURUSD,6M,noTouch,0.99,1.09,0.25")]
    [InlineData("Time,Pair,Tenor,Product,Lower,Upper,Bid,Ask\n"
        + "2025-02-10T16:00:00Z,EURUSD,6M,No touch,0.99,1.09,12.5%,37.5%")]
    public void A_row_gives_what_a_message_does(string table) => Assert.Equal(
        Load.Text(Start + """ "product":"noTouch","upper":1.09,"lower":0.99,"price":0.25}""").Value.Quotes,
        Load.Text(table).Value.Quotes);

    [Theory]
    [InlineData(""" "product":"noTouch","price":0.2}""", "needs a barrier")]
    [InlineData(""" "upper":1.09,"price":0.2}""", "no \"product\"")]
    [InlineData(""" "product":"range","upper":1.09,"price":0.2}""", "not one of noTouch, oneTouch")]
    [InlineData(""" "product":"noTouch","upper":1,"lower":1.1,"price":0.2}""", "must be below")]
    [InlineData(""" "product":"noTouch","upper":-1,"price":0.2}""", "must be positive")]
    [InlineData(""" "product":"noTouch","upper":1.09,"price":24.5}""", "looks like a percent")]
    [InlineData(""" "product":"noTouch","upper":1.09,"payoutCurrency":"JPY","price":0.2}""", "must be EUR or USD")]
    [InlineData(""" "product":"oneTouch","upper":1.09,"payAt":"touch","price":0.2}""", "paid at expiry")]
    public void A_bad_touch_is_refused_with_its_cause(string fields, string cause) =>
        Assert.Contains(cause, Load.Text(Start + fields).Failure!.Message, StringComparison.Ordinal);

    [Fact]
    public void A_touch_keeps_the_spot_of_its_time_when_a_later_tick_follows()
    {
        const string Ticks = """
            {"type":"fxSpot","time":"2025-02-10T16:00:00Z","pair":"EURUSD","rate":1.03}
            {"type":"fxSpot","time":"2025-02-10T17:00:00Z","pair":"EURUSD","rate":1.04}
            """;

        var market = Load.Text(Ticks + Start + """ "product":"noTouch","upper":1.09,"price":0.8}""").Value.Market();

        Assert.Equal(1.03, market.Value.Quotes.OfType<FxTouchQuote>().Single().Spot);
    }
}
