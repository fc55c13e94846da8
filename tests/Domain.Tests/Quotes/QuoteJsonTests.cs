using System.Collections.Immutable;
using System.Text;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Tests.Quotes;

public sealed class QuoteJsonTests
{
    private const string Spot = """{"type":"fxSpot","time":"2016-03-18T16:00:00Z","pair":"EURUSD","rate":1.127}""";

    private static readonly DateTimeOffset Time = new(2016, 3, 18, 16, 0, 0, TimeSpan.Zero);
    private static readonly CurrencyPair EurUsd = CurrencyPair.Parse("EURUSD").Value;

    [Fact]
    public void Every_type_of_quote_is_read_and_written_back_the_same()
    {
        var quotes = Parse("""
            [{"type":"deposit","time":"2016-03-18T16:00:00Z","currency":"USD","tenor":"3M","rate":0.0062},
             {"type":"swap","time":"2016-03-18T16:00:00Z","currency":"USD","tenor":"5Y","rate":0.012},
             {"type":"zero","time":"2016-03-18T16:00:00Z","currency":"USD","tenor":"60M","rate":0.013},
             {"type":"cap","time":"2016-03-18T16:00:00Z","currency":"EUR","tenor":"5Y",
              "volType":"shiftedBlack","vol":0.3,
              "strike":-0.002,"shift":0.02},
             {"type":"fxSpot","time":"2016-03-18T16:00:00Z","pair":"EURUSD","rate":1.127},
             {"type":"fxForward","time":"2016-03-18T16:00:00Z","pair":"EURUSD","tenor":"5Y","points":131.5},
             {"type":"fxVol","time":"2016-03-18T16:00:00Z","pair":"EURUSD","tenor":"5Y","pillar":"25RR","vol":-0.011,
              "expiry":"2021-03-18"}]
            """).Value;

        var usd = EurUsd.Domestic;
        var eur = EurUsd.Foreign;
        var fiveYears = new Tenor(60, TenorUnit.Month);
        Quote[] expected =
        [
            new DepositQuote(Time, usd, new(3, TenorUnit.Month), 0.0062),
            new SwapQuote(Time, usd, fiveYears, 0.012),
            new ZeroQuote(Time, usd, fiveYears, 0.013),
            new CapQuote(Time, eur, fiveYears, CapVolType.ShiftedBlack, 0.3, -0.002, 0.02),
            new FxSpotQuote(Time, EurUsd, 1.127),
            new FxForwardQuote(Time, EurUsd, fiveYears, 131.5),
            new FxVolQuote(Time, EurUsd, fiveYears, new(PillarKind.RiskReversal, 25), -0.011, new(2021, 3, 18)),
        ];
        Assert.Equal(expected, quotes);
        Assert.Equal(expected, QuoteJson.Parse(QuoteJson.Serialize(quotes)).Value);
        Assert.All(expected, quote => Assert.Equal(quote, QuoteJson.Parse(QuoteJson.Serialize(quote)).Value.Single()));
    }

    [Theory]
    [InlineData("""{"rate":1.127,"pair":"eur/usd","time":"2016-03-18T16:00:00Z","type":"FXSPOT"}""")]
    [InlineData(
        """{"x":{"rate":9,"type":[1]},"type":"fxSpot","time":"2016-03-18T16:00:00","pair":"EURUSD","rate":1.127}""")]
    [InlineData("""
        {"type":"fxSpot","time":"2016-03-18T21:30:00+05:30","pair":"EURUSD","rate":1.127,"tenor":"SP","vol":null}
        """)]
    [InlineData("""{"type":"fxSpot","time":"2016-03-18 16:00:00+00:00","pair":"EUR\u0055SD","r\u0061te":1127e-3}""")]
    [InlineData("""{"type":"fxSpot","time":"2016-03-18T12:00:00-0400","pair":"EURUSD","rate":1.127}""")]
    [InlineData("\uFEFF" + Spot + "\r\n")]
    public void Field_order_letter_case_offsets_and_unknown_fields_make_no_difference(string json) =>
        Assert.Equal(new FxSpotQuote(Time, EurUsd, 1.127), Parse(json).Value.Single());

    [Theory]
    [InlineData(" ", "empty")]
    [InlineData("[]", "empty array")]
    [InlineData("EURUSD 1.127", "not valid JSON")]
    [InlineData(Spot + Spot, "not valid JSON")]
    [InlineData("42", "must be a JSON object")]
    [InlineData("{}", "no \"type\"")]
    [InlineData("""{"type":"bond"}""", "'bond' is not one of deposit, swap")]
    [InlineData("""{"type":"fxSpot","time":1458316800}""", "ISO 8601")]
    [InlineData("""{"type":"fxSpot","time":"2016-03-18","pair":"EURUSD"}""", "no \"rate\"")]
    [InlineData("""{"type":"fxSpot","time":"2016-03-18","pair":"EURUSD","rate":"1.1"}""", "not the string '1.1'")]
    [InlineData("""{"type":"fxSpot","time":"2016-03-18","pair":"EURUSD","rate":1e999}""", "not a finite number")]
    [InlineData(
        """{"type":"fxSpot","time":"2016-03-18","pair":"EUR\nUSD","rate":1}""", "'EUR?USD' is not a currency pair")]
    [InlineData("[" + Spot + ",{}]", "Quote 2 of the array")]
    public void A_bad_message_is_refused_with_its_cause(string json, string cause) =>
        Assert.Contains(cause, Parse(json).Failure?.Message);

    [Fact]
    public void Messages_past_the_limits_are_refused()
    {
        Assert.Contains("the limit is 1048576", Parse(Spot + new string(' ', QuoteJson.MaxBytes)).Failure?.Message);
        Assert.Contains("nested too deeply", Parse("""{"x":""" + new string('[', 100_000)).Failure?.Message);
        Assert.Contains(
            "more than 10000", Parse($"[{string.Join(',', Enumerable.Repeat(Spot, 10_001))}]").Failure?.Message);
        Assert.Contains("UTF-8", QuoteJson.Parse([.. """{"type":" """u8, 0xFF, .. "\"}"u8]).Failure?.Message);
    }

    [Fact]
    public void Words_that_share_a_slot_of_the_cache_are_not_confused()
    {
        for (var days = 1; days <= 3000; days++)
        {
            var quote = new FxForwardQuote(Time, EurUsd, new(days, TenorUnit.Day), 1);
            Assert.Equal(quote, QuoteJson.Parse(QuoteJson.Serialize(quote)).Value[0]);
        }
    }

    private static Result<ImmutableArray<Quote>> Parse(string json) => QuoteJson.Parse(Encoding.UTF8.GetBytes(json));
}
