using System.Text;
using System.Text.Json.Nodes;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;

namespace LsvStream.Domain.Tests.Trades;

/// <summary>A field is a term that counts, a label that comes back, or the named cause of a refusal.</summary>
public sealed class StrayFieldTests
{
    private const string Head = "'id':'t','pair':'EURUSD','notional':1,'expiry':'2030-01-01'";
    private const string Vanilla = $"{Head},'product':'vanilla','optionType':'call','strike':1.1";

    [Fact]
    public void Every_term_of_every_other_product_refuses_a_trade_by_name()
    {
        var terms = Product.All.SelectMany(product => product.Shape.Properties).Select(field => field.Name).ToHashSet();
        terms.Remove("tradeTime");

        Assert.All(File.ReadLines(Path.Combine(TestFiles.Root, "samples", "trades.jsonl")), line =>
        {
            var own = Product.Of(Parse(line).Value).Shape.Properties.Select(field => field.Name);
            Assert.All(terms.Except(own), term =>
            {
                var trade = JsonNode.Parse(line)!;
                trade[term] = 1.5;
                Assert.Contains($"'{term}' is not a term of", Refusal(trade.ToJsonString()), StringComparison.Ordinal);
            });
        });
    }

    [Theory]
    [InlineData("leverage payAtHit pay_at_hit barrier BarrierLevel upper_barrier upperbound KO ko_level KILevel EKI")]
    [InlineData("direction buySell Buy/Sell B/S longShort notionalCcy notional2 amount quantity strikePrice maturity")]
    [InlineData("exerciseStyle isAmerican settlementDate paymentDate cutOff capRate rebateAmount windowOpen barriers")]
    [InlineData("strkie expiyr optonType notionl")]
    [InlineData("longOrShort long_or_short positionType clientSide clientside counterpartyDirection bookBuySell")]
    public void A_name_that_reads_like_a_term_refuses_a_trade(string names) => Assert.All(names.Split(' '), name =>
        Assert.Contains($"'{name}' reads like", Refusal($"{{{Vanilla},'{name}':'2'}}"), StringComparison.Ordinal));

    [Theory]
    [InlineData("book counterparty trader comment desk portfolio strategy owner tradeDate tradeTime type status")]
    [InlineData("source externalId _id fixingSource targetSystem premium premiumCurrency follower capture outside")]
    [InlineData("version createdBy executionVenue kind broker notes salesPerson location inputFile")]
    [InlineData("action shortName shortCode positionId clientTier clientSideId premiumSide premiumPaymentDate")]
    public void Any_other_name_is_a_label(string names) => Assert.All(names.Split(' '), name =>
        Assert.Equal("x", Parse($"{{{Vanilla},'{name}':'x'}}").Value.Heading().Labels![name]));

    [Theory]
    [InlineData("action", "sell")]
    [InlineData("Way", " SHORT ")]
    [InlineData("type", "put")]
    [InlineData("clientAction", "buy")]
    public void A_value_that_may_turn_the_trade_round_refuses_it_under_any_name(string name, string value) =>
        Assert.Contains($"'{name}' reads like", Refusal($"{{{Vanilla},'{name}':'{value}'}}"), StringComparison.Ordinal);

    [Theory]
    [InlineData("'action':'buy'")]
    [InlineData("'action':'Sold','side':'sell'")]
    [InlineData("'type':'call'")]
    [InlineData("'book':'short','comment':'sell','deskName':'put'")]
    public void Such_a_value_passes_where_the_terms_agree_or_the_name_is_plainly_a_label(string fields) =>
        Assert.Null(Refusal($"{{{Vanilla},{fields}}}"));

    [Theory]
    [InlineData("'upper':null,'touched':false,'fixings':[],'barrier':'','rebate':0")]
    [InlineData("'payoutCurrency':'usd','currency':'EUR','exerciseStyle':'European','maturity':'2030-01-01'")]
    [InlineData("'$schema':'x','desk':{'a':[1]},'tags':['a'],'labels':['b']")]
    public void A_field_that_says_nothing_new_changes_nothing(string fields) =>
        Assert.Equal(Parse($"{{{Vanilla}}}").Value, Parse($"{{{Vanilla},{fields}}}").Value);

    [Theory]
    [InlineData("'payoutCurrency':'EUR'", "'payoutCurrency' is not a term of vanilla")]
    [InlineData("'currency':'USD'", "'currency' reads like a term")]
    [InlineData("'payAtExpiry':false", "'payAtExpiry' reads like a term")]
    [InlineData("'option_type':'put'", "'optionType' is given twice")]
    [InlineData("'notionalCurrency':'JPY'", "must be EUR or USD")]
    [InlineData("'side':'short'", "must be buy or sell")]
    public void A_field_that_contradicts_the_terms_refuses_the_trade(string field, string cause) =>
        Assert.Contains(cause, Refusal($"{{{Vanilla},{field}}}"), StringComparison.Ordinal);

    [Theory]
    [InlineData(null, 1.1, null, 1.1)]
    [InlineData(TradeSide.Sell, 1.1, null, -1.1)]
    [InlineData(TradeSide.Sell, -1.1, null, -1.1)]
    [InlineData(TradeSide.Sell, 1.1, "USD", -1)]
    public void Side_and_currency_give_the_size(TradeSide? side, double notional, string? currency, double size)
    {
        var unit = (VanillaTrade)Parse($"{{{Vanilla},'Notional_Currency':'{currency ?? "EUR"}'}}").Value;

        Assert.Equal(size, (unit with { Side = side, Notional = notional }).Size, 1e-15);
        Assert.NotNull(TradeRules.Check(unit with { Side = TradeSide.Buy, Notional = -1 }));
    }

    [Fact]
    public void Labels_survive_a_round_trip_and_never_make_a_mark_too_large_to_read()
    {
        var many = string.Join(',', Enumerable.Range(0, 40).Select(k => $"'n{k}':'{new string('<', 2000)}'"));

        var trade = Parse($"{{{Vanilla},{many},'Book':7,'labels':{{'upper':'deck'}}}}").Value;

        Assert.Equal("7", trade.Labels!["book"]);
        Assert.Equal(trade.Labels, TradeJson.Parse(TradeJson.Serialize(trade)).Value.Labels);
        Assert.Equal(trade.Labels, MarkJson.Parse(MarkJson.Serialize(trade.Heading())).Value.Labels);
        Assert.Equal("deck", Parse($"{{{Vanilla},'labels':{{'upper':'deck'}}}}").Value.Labels!["upper"]);
    }

    [Fact]
    public void A_refused_trade_is_still_known_by_its_heading()
    {
        var heading = TradeJson.Identify(Json($"{{{Vanilla},'upper':1.2,'book':'G10'}}"))!;

        Assert.Equal("t EURUSD vanilla", $"{heading.Id} {heading.Pair} {heading.Product}");
        Assert.Equal("G10", heading.Labels!["book"]);
        Assert.Null(TradeJson.Identify(Json("{'id':'t'}")));
    }

    private static byte[] Json(string text) => Encoding.UTF8.GetBytes(text.Replace('\'', '"'));

    private static Result<Trade> Parse(string json) => TradeJson.Parse(Json(json));

    private static string? Refusal(string json) => Parse(json).Failure?.Message;
}
