using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;

namespace LsvStream.Domain.Tests.Trades;

public sealed class TradeJsonTests
{
    private const string Head = "'id':'t','pair':'EURUSD','notional':1";
    private const string Touch = $"{Head},'product':'noTouch','expiry':'2030-01-01'";
    private const string Tarn = $"{Head},'product':'tarn','side':'sell','strike':1.2,'target':0.5,'lastPayment':'none'";
    private const string Option = $"{Head},'expiry':'2030-01-01','strike':1";
    private const string Two = "'fixings':['2030-01-01','2030-02-01']";
    private static readonly string[] Book = File.ReadAllLines(Path.Combine(TestFiles.Root, "samples", "trades.jsonl"));

    [Fact]
    public void The_sample_book_has_every_product_and_each_field_survives_a_round_trip()
    {
        var trades = Book.Select(line => Parse(line).Value).ToList();

        var kinds = typeof(Trade).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Trade)));
        Assert.Equal(
            kinds.Where(type => !type.IsAbstract).ToHashSet(),
            [.. trades.Select(trade => trade.GetType())]);
        Assert.All(Book.Zip(trades), both =>
        {
            var written = JsonNode.Parse(TradeJson.Serialize(both.Second))!;
            Assert.All(
                JsonNode.Parse(both.First)!.AsObject(),
                field => Assert.True(JsonNode.DeepEquals(field.Value, written[field.Key]), field.Key));
        });
    }

    [Fact]
    public void Harmless_fields_pass_and_a_known_one_counts_in_any_letter_case()
    {
        var tarn = Assert.IsType<TarnTrade>(
            Parse($"{{'$schema':'x','desk':{{'a':[1]}},'fixings':['2030-01-01'],'knockout':1.5,{Tarn}}}").Value);

        Assert.Equal(1.5, tarn.KnockOut);
    }

    [Theory]
    [InlineData("[]", "must be one JSON object")]
    [InlineData("{'id':", "not valid JSON")]
    [InlineData($"{{{Head}}}", "Trade 't': 'product' is missing")]
    [InlineData($"{{{Head},'product':'swap'}}", "'swap' is not a product: use accumulator, ")]
    [InlineData($"{{{Head},'product':'noTouch','upper':1.3}}", "'expiry' is missing: give a date")]
    [InlineData(
        $"{{{Head},'product':'noTouch','upper':1.3,'expiry':'1/2/2030'}}",
        "'expiry' is '1/2/2030', but must be a date")]
    [InlineData($"{{{Touch}}}", "needs a barrier")]
    [InlineData($"{{{Touch},'upper':'high'}}", "'upper' is 'high', but must be a number")]
    [InlineData($"{{{Touch},'upper':1e999}}", "'upper'")]
    [InlineData($"{{{Touch},'upper':1.3,'Upper':1.4}}", "given twice")]
    [InlineData($"{{{Touch},'upper':1.1,'lower':1.2}}", "'lower' (1.2) must be below 'upper' (1.1)")]
    [InlineData($"{{{Touch},'upper':1.3,'payoutCurrency':'JPY'}}", "must be EUR or USD")]
    [InlineData($"{{{Touch},'upper':1.3,'pastFixings':{{'2020-01-01':0}}}}", "'pastFixings.2020-01-01' must be pos")]
    [InlineData($"{{{Tarn},'fixings':[]}}", "1 to 2000 dates")]
    [InlineData($"{{{Tarn},'fixings':null}}", "'fixings'")]
    [InlineData($"{{{Tarn},'fixings':['2030-02-01','2030-01-01']}}", "2030-01-01 follows 2030-02-01")]
    [InlineData($"{{{Option},'product':'vanilla','optionType':'straddle'}}", "must be call or put")]
    [InlineData(
        $"{{{Head},'product':'prdc','start':'2029-01-01','fixings':['2030-01-01'],"
        + "'initialRate':1,'foreignCoupon':12,'domesticCoupon':0.1}", "5% is 0.05")]
    [InlineData(
        "{'id':'a\\nb','pair':'EURUSD','notional':1,'product':'noTouch','expiry':'2030-01-01','upper':2}",
        "Trade 'a?b': 'id' must")]
    [InlineData($"{{{Head},'product':'forward','strike':1}}", "give 'delivery', 'expiry' or both")]
    [InlineData($"{{{Touch},'upper':1.3,'delivery':'2029-12-31'}}", "'delivery' is 2029-12-31, but must be from")]
    [InlineData($"{{{Touch},'upper':1.3,'cut':'LON'}}", "'cut' is 'LON', but must be NY, TOK")]
    [InlineData($"{{{Touch},'upper':1.3,'payAt':'touch'}}", "pays nothing for a touch")]
    [InlineData($"{{{Touch},'upper':1.3,'windowEnd':'2030-01-02'}}", "'windowEnd' must not be after")]
    [InlineData($"{{{Touch},'upper':1.3,'windowStart':'2030-01-01'}}", "'windowStart' must be before")]
    [InlineData($"{{{Touch},'upper':1.3,'windowEnd':'2029-01-01','monitoring':'expiry'}}", "can have no 'windowStart'")]
    [InlineData($"{{{Touch},'upper':1.3,'payoutCurrency':'EUR','notionalCurrency':'USD'}}", "'notionalCurrency' must")]
    [InlineData($"{{{Option},'product':'knockInKnockOut','optionType':'put','upper':2}}", "give 'knockInUpper'")]
    [InlineData($"{{{Tarn},{Two},'strikes':[1.2]}}", "'strikes' must have one number for each of the 2")]
    [InlineData($"{{{Tarn},{Two},'strikes':[1.1,1.2]}}", "'strike' must be the first of 'strikes'")]
    [InlineData($"{{{Tarn},{Two},'notionals':[1,-1]}}", "'notionals' must share one sign")]
    [InlineData($"{{{Tarn},{Two},'knockIn':1.1}}", "'knockIn' must lie on the side")]
    [InlineData($"{{{Tarn},{Two},'pivot':1.1}}", "needs both 'pivot' and 'pivotStrike'")]
    [InlineData($"{{{Tarn},{Two},'pivot':1.3,'pivotStrike':1.4}}", "fall when it is sell")]
    [InlineData($"{{{Head},{Two},'product':'varianceSwap','strike':10}}", "10% is 0.1")]
    public void A_refusal_names_the_cause(string json, string cause) =>
        Assert.Contains(cause, Parse(json).Failure?.Message, StringComparison.Ordinal);

    [Fact]
    public void Huge_and_deep_input_is_refused()
    {
        var huge = Parse(new string(' ', 200_000));

        Assert.Contains("at most 131072 bytes", huge.Failure?.Message, StringComparison.Ordinal);
        Assert.Contains("depth", Parse(new string('[', 10_000)).Failure?.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_trade_is_refused_or_valid_but_never_throws()
    {
        string[] splices = ["null", "\"", "\\ud800", "{}", "[", "-", "1e400", ",", "\"\":0,", "\u00ff"];
        static Gen<string> AnyOf(string[] texts) => Gen.Int[0, texts.Length - 1].Select(k => texts[k]);
        var damages = Gen.Select(AnyOf(Book), Gen.Double.Unit, Gen.Int[0, 12], AnyOf(splices));
        damages.Seeded().Sample((line, at, length, splice) =>
        {
            var start = (int)(at * line.Length);
            var damaged = line[..start] + splice + line[Math.Min(line.Length, start + length)..];
            var read = TradeJson.Parse(Encoding.Latin1.GetBytes(damaged));
            Assert.True(!read.IsSuccess || TradeJson.Parse(TradeJson.Serialize(read.Value)).IsSuccess);
        }, iter: 5000);
    }

    [Fact]
    public void A_fixing_is_keyed_by_pair_and_date_and_needs_a_positive_rate()
    {
        var fixing = FixingJson.Parse(
            """{"type":"fxFixing","pair":"eur/usd","date":"2016-04-18","rate":1.13}"""u8).Value;

        Assert.Equal("EURUSD/2016-04-18", fixing.Key);
        Assert.Equal(fixing, FixingJson.Parse(FixingJson.Serialize(fixing)).Value);
        var zero = FixingJson.Parse(FixingJson.Serialize(fixing with { Rate = 0 }));
        Assert.Contains("positive", zero.Failure?.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_minimal_mark_opens_and_a_failed_one_is_written_with_its_cause_and_no_value()
    {
        var mark = MarkJson.Parse(
            """{"tradeId":"a","pair":"EURUSD","value":748800,"currency":"EUR","later":1}"""u8).Value;
        var unvalued = mark with { Value = null, Error = Failure.MissingData("No fixing.") };
        var failed = JsonNode.Parse(MarkJson.Serialize(unvalued))!.AsObject();

        Assert.Equal((1, 748_800, 0), (mark.SchemaVersion, mark.Value, mark.Warnings.Length));
        Assert.Equal("""{"kind":"missingData","message":"No fixing."}""", failed["error"]!.ToJsonString());
        Assert.False(failed.ContainsKey("value"));
    }

    private static Result<Trade> Parse(string json) => TradeJson.Parse(Encoding.UTF8.GetBytes(json.Replace('\'', '"')));
}
