using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Files.Tests;

public sealed class JsonFileTests
{
    private const string Spot = """{"type":"fxSpot","time":"2025-03-14T16:00:00Z","pair":"EURUSD","rate":1.09}""";
    private const string Rate =
        """{"type":"zero","time":"2025-03-14T16:00:00Z","currency":"USD","tenor":"1Y","rate":0.04}""";
    private const string Trade =
        """{"id":"a","pair":"EURUSD","product":"noTouch","expiry":"2026-03-18","upper":1.3,"notional":1,}""";

    [Theory]
    [InlineData($"{Spot}\n\n{Rate}\n", "1,1")]
    [InlineData($"[{Spot},{Rate}]\r{Spot}", "2,1")]
    [InlineData($"// exported\n[\n {Spot},\n {Rate},\n]", "2")]
    [InlineData($"[[{Spot},{Rate}],[{Spot}]]", "2,1")]
    [InlineData($$"""{"pair":"EURUSD","sequence":7,"quotes":[{{Spot}},{{Rate}}]}""", "2")]
    public void An_array_is_one_message(string text, string sizes) =>
        Assert.Equal(sizes, string.Join(',', Load.Text(text).Value.Messages.Select(message => message.Length)));

    [Fact]
    public void Quotes_trades_and_fixings_may_share_a_file()
    {
        var data =
            Load.Text($$"""{{Spot}} {{Trade}} {"type":"fxFixing","pair":"EURUSD","date":"2025-03-13","rate":1.08}""")
                .Value;

        Assert.Equal((1, "a", 1.08), (data.Quotes.Count(), data.Trades.Single().Id, data.Fixings.Single().Rate));
    }

    [Fact]
    public void A_long_array_is_cut_into_messages_that_fit_Kafka()
    {
        var data = Load.Text($"[{string.Join(',', Enumerable.Repeat(Rate, 12_000))}]").Value;

        Assert.Equal(12_000, data.Quotes.Count());
        Assert.All(data.Messages, message => Assert.InRange(QuoteJson.Serialize(message).Length, 1, 900_000));
    }

    [Theory]
    [InlineData($"{Spot}\r\n\r\n{{\"type\":\"fxSpot\"}}", "in:3: The quote has no \"time\"")]
    [InlineData($"[\n{Spot},\n7]", "in:3: Expected a quote or a trade")]
    [InlineData($"{Spot}\n{{\"type\":\"zero\",\n{Rate}",
        "in:3: Not valid JSON at column 1, in or after the value that starts on line 2")]
    [InlineData("""{"pairs":{}}""", "--config")]
    [InlineData("""{"type":"fxSpot","time":"2052-03-14T16:00:00Z","pair":"EURUSD","rate":1.09}""", "far in the future")]
    [InlineData("[]", "no quotes and no trades")]
    public void A_fault_is_named_with_its_line(string text, string message) =>
        Assert.Contains(message, Load.Text(text).Failure?.Message);

    [Fact]
    public void Until_stops_at_five_in_the_afternoon_in_New_York()
    {
        var text = Spot.Replace("16:00", "20:59") + Spot.Replace("16:00", "21:01").Replace("1.09", "1.2");

        Assert.Equal(["EURUSD spot 1.09"], Load.Text(text, new() { Until = new(2025, 3, 14) }).Prices());
    }

    [Fact]
    public void A_given_spot_replaces_that_of_the_files()
    {
        var market = Load.Text(Spot + Rate, new() { Spot = 1.2 }).Value.Market().Value;

        Assert.Equal(1.2, market.Quotes.OfType<FxSpotQuote>().Single().Rate);
    }

    [Fact]
    public void Several_pairs_need_a_choice_and_none_is_missing_data()
    {
        Assert.Contains("EURUSD, GBPUSD", Load.Text(Spot + Spot.Replace("EUR", "GBP")).Value.Market().Failure?.Message);
        Assert.Equal(FailureKind.MissingData, Load.Text(Rate).Value.Market().Failure?.Kind);
    }
}
