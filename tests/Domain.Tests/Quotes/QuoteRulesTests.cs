using System.Text;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Tests.Quotes;

public sealed class QuoteRulesTests
{
    [Theory]
    [InlineData("'type':'zero','currency':'TRY','rate':0.3773")]
    [InlineData("'type':'deposit','currency':'ARS','rate':1.33")]
    [InlineData("'type':'deposit','currency':'CHF','rate':-0.0125")]
    [InlineData("'type':'fxVol','pair':'EURUSD','pillar':'ATM','vol':0.6")]
    [InlineData("'type':'fxVol','pair':'GBPUSD','pillar':'10RR','vol':-0.19")]
    [InlineData("'type':'fxVol','pair':'USDTRY','pillar':'10RR','vol':0.45")]
    [InlineData("'type':'fxVol','pair':'USDHKD','pillar':'ATM','vol':0.004")]
    [InlineData("'type':'fxVol','pair':'USDJPY','pillar':'25BF','vol':-0.001")]
    [InlineData("'type':'cap','currency':'EUR','volType':'black','vol':2.8")]
    [InlineData("'type':'cap','currency':'EUR','volType':'normal','vol':0.002,'strike':-0.005")]
    [InlineData("'type':'fxSpot','pair':'USDIDR','rate':16250")]
    public void Extreme_but_real_markets_pass(string fields) => Assert.Null(Refusal(fields));

    [Theory]
    [InlineData("'type':'deposit','currency':'USD','rate':4.3", "0.043 for 4.3%")]
    [InlineData("'type':'deposit','currency':'USD','rate':0.62", "0.0062 for 0.62%")]
    [InlineData("'type':'swap','currency':'EUR','rate':-0.29", "percent")]
    [InlineData("'type':'zero','currency':'TRY','rate':37.7", "percent")]
    [InlineData("'type':'fxVol','pair':'EURUSD','pillar':'ATM','vol':8.5", "EURUSD 1Y ATM: \"vol\" is 8.5")]
    [InlineData("'type':'fxVol','pair':'EURUSD','pillar':'25RR','vol':-0.55", "percent")]
    [InlineData("'type':'fxVol','pair':'EURUSD','pillar':'25BF','vol':0.25", "percent")]
    [InlineData("'type':'fxVol','pair':'EURUSD','pillar':'25C','vol':-0.1", "must be positive")]
    [InlineData(
        "'type':'fxVol','pair':'EURUSD','pillar':'ATM','vol':0.1,'expiry':'2016-03-17'", "before the quote's time")]
    [InlineData("'type':'cap','currency':'USD','volType':'black','vol':35.88", "percent")]
    [InlineData("'type':'cap','currency':'EUR','volType':'normal','vol':55", "0.0055 for 55 bp")]
    [InlineData("'type':'cap','currency':'EUR','volType':'normal','vol':0.005,'strike':2", "\"strike\" is 2")]
    [InlineData("'type':'cap','currency':'EUR','volType':'black','vol':0.5,'strike':-0.001", "negative strike")]
    [InlineData("'type':'cap','currency':'EUR','volType':'black','vol':0.5,'shift':0.02", "shiftedBlack")]
    [InlineData("'type':'cap','currency':'EUR','volType':'shiftedBlack','vol':0.5", "needs a \"shift\"")]
    [InlineData(
        "'type':'cap','currency':'EUR','volType':'shiftedBlack','vol':0.5,'shift':0.01,'strike':-0.01",
        "after the shift")]
    [InlineData("'type':'fxSpot','pair':'EURUSD','rate':0", "must be positive")]
    [InlineData("'type':'fxSpot','pair':'EURUSD','rate':1.1,'time':'9999-12-31T00:00:00Z'", "far in the future")]
    [InlineData("'type':'fxSpot','pair':'EURUSD','rate':1.1,'time':'0001-01-01T00:00:00Z'", "before 1970")]
    public void Slips_are_refused_with_their_cause(string fields, string cause) =>
        Assert.Contains(cause, Refusal(fields));

    [Fact]
    public void A_time_is_held_against_the_clock_with_the_allowed_lead()
    {
        var now = new DateTimeOffset(2025, 2, 10, 12, 0, 0, TimeSpan.Zero);
        var quote = new FxSpotQuote(now.AddHours(1), Primitives.CurrencyPair.Parse("EURUSD").Value, 1.03);

        Assert.Null(QuoteRules.CheckTime(quote, now, TimeSpan.FromHours(1)));
        Assert.Contains(
            "2025-02-10T13:00:00Z is far in the future", QuoteRules.CheckTime(quote, now, TimeSpan.Zero)?.Message);
    }

    private static string? Refusal(string fields) =>
        QuoteJson.Parse(Encoding.UTF8.GetBytes(
                $"{{'time':'2016-03-18T16:00:00Z','tenor':'1Y',{fields}}}".Replace('\'', '"')))
            .Failure?.Message;
}
