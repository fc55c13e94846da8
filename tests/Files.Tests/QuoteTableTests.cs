using LsvStream.Domain.Quotes;

namespace LsvStream.Files.Tests;

public sealed class QuoteTableTests
{
    [Theory]
    [InlineData("type,currency,tenor,rate\ndeposit,EUR,3M,-0.00388")]
    [InlineData("Type;CCY;Term;Rate (%)\nDepo;eur;3 months;-0,388")]
    [InlineData("type|currency|tenor|value\n-|-|-|bp\ndeposit|EUR|3m|(38.8)")]
    [InlineData("Rates\n\ntype\tcurrency\ttenor\tbid\task\ndeposit\tEUR\t3M\t\u22120.4%\t-0.376%\nSource: the desk")]
    [InlineData("type,currency,tenor,rate\n#deposit,EUR,6M,0.01\ndeposit,EUR,3M,\"-3,88E-03\"\nTotal,,,1")]
    public void A_rate_reads_the_same_however_it_is_written(string text) =>
        Assert.Equal(["EUR 3M deposit -0.00388"], Load.Text(text, Load.EurUsd).Prices());

    [Fact]
    public void Percent_applies_to_rates_and_vols_but_not_to_the_spot_or_points()
    {
        const string text = """
            type,currency,tenor,pillar,value
            spot,,,,1.09
            forward,,1Y,,222
            zero,USD,1Y,,4
            FX Vol,,1Y,25d RR,-0.5
            """;

        Assert.Equal(
            ["EURUSD spot 1.09", "EURUSD 1Y forward 222", "USD 1Y zero 0.04", "EURUSD 1Y 25RR -0.005"],
            Load.Text(text, Load.EurUsd with { Units = VolUnits.Percent }).Prices());
    }

    [Theory]
    [InlineData("2025-03-14", "2025-03-14T16:00:00")]
    [InlineData("20250314", "2025-03-14T16:00:00")]
    [InlineData("14.3.25", "2025-03-14T16:00:00")]
    [InlineData("04.03.2025", "2025-03-04T16:00:00")]
    [InlineData("3/14/2025 4:30 PM", "2025-03-14T16:30:00")]
    [InlineData("14/03/2025 09:15", "2025-03-14T09:15:00")]
    [InlineData("14-Mar-25", "2025-03-14T16:00:00")]
    [InlineData("March 14th, 2025", "2025-03-14T16:00:00")]
    [InlineData("2025/03/14 12:00:00 -04:00", "2025-03-14T16:00:00")]
    [InlineData("2025-03-14T17:00:00+0100", "2025-03-14T16:00:00")]
    [InlineData("2025-03-14 10:00:00 UTC", "2025-03-14T10:00:00")]
    [InlineData("45730.6666666667", "2025-03-14T16:00:00")]
    [InlineData("2025-06-02", "2025-06-02T09:00:00")]
    public void Times_are_read_in_the_usual_spellings(string time, string utc) =>
        Assert.Equal(
            utc, $"{Load.Text($"type;rate;time\nfxSpot;1.09;{time}", Load.EurUsd).Value.Quotes.Single().Time:s}");

    [Fact]
    public void An_ambiguous_date_follows_the_flag_or_the_other_dates_or_is_refused()
    {
        const string text = "type,pair,rate,date,time\nfxSpot,EURUSD,1.09,02/03/2025,10:00";
        static int Month(string text, FileHints? hints = null) =>
            Load.Text(text, hints).Value.Quotes.First().Time.Month;

        Assert.Contains(
            "in:2: \"time\": '02/03/2025' could be day first or month first", Load.Text(text).Failure?.Message);
        Assert.Equal(2, Month(text, new() { DateOrder = DateOrder.Mdy }));
        Assert.Equal(3, Month(text + "\nfxSpot,EURUSD,1.09,14/03/2025,10:00"));
    }

    [Fact]
    public void An_ambiguous_number_follows_the_flag_or_the_other_numbers_or_is_refused()
    {
        const string text = "type;tenor;rate;points\nfxSpot;;1,127;";

        Assert.Contains("could be 1127 or 1.127", Load.Text(text, Load.EurUsd).Failure?.Message);
        Assert.Equal(
            "EURUSD spot 1127", Load.Text(text, Load.EurUsd with { DecimalMark = DecimalMark.Point }).Prices()[0]);
        Assert.Equal("EURUSD spot 1.127", Load.Text(text + "\nfxForward;1Y;;1.131,5", Load.EurUsd).Prices()[0]);
    }

    [Theory]
    [InlineData("type,rate,vol\nfxSpot,1,127,", "in:2: The row has 4 cells, but the header has 3")]
    [InlineData("type,rate,note\nfxSpot,1.1,5\" tall\nfxSpot,1.2,", "in:2: A quote mark")]
    [InlineData("type,rate,note\nfxSpot,1.1,5\" tall\nfxSpot,1.2,6\" tall", "in:2: A quote mark")]
    [InlineData("type,rate,rate\nfxSpot,1.1,1.2", "in:1: There is more than one column 'rate'")]
    [InlineData("type,bid,ask\nfxSpot,1.2,1.1", "the bid (1.2) is above the ask (1.1)")]
    [InlineData("type,currency,tenor,rate\nswap,USD,5Y,4.1", "in:2: USD 5Y swap: \"rate\" is 4.1")]
    [InlineData("type,currency,tenor,rate\nswap,USD,5Y", "in:2: The quote has no \"rate\"")]
    [InlineData("type,rate,time\nfxSpot,1.1,2025-03-14 16:00 EST", "not a time of day")]
    [InlineData("type,rate\nfxSpot,1.1\nfxSpot,soon", "in:3: \"rate\": 'soon' is not a number")]
    [InlineData("apples,pears\n1,2", "Not understood: 'apples', 'pears'")]
    public void A_fault_is_named_with_its_line(string text, string message) =>
        Assert.Contains(message, Load.Text(text, Load.EurUsd).Failure?.Message);

    [Fact]
    public void Rows_of_one_time_take_effect_together_and_unknown_columns_are_noted()
    {
        var data = Load.Text("""
            date,pair,tenor,pillar,vol,desk
            2025-03-13,EURUSD,1Y,ATM,0.08,a
            2025-03-13,EURUSD,1Y,25RR,0.001,a
            2025-03-14,EURUSD,1Y,ATM,0.09,a
            """).Value;

        Assert.Equal([2, 1], data.Messages.Select(message => message.OfType<FxVolQuote>().Count()));
        Assert.Equal(["in:1: Ignored column 'desk'."], data.Notes);
    }
}
