using System.Text;
using System.Text.Json;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Tests.Quotes;

public sealed class QuoteFormsTests
{
    private const string Spot = """ "type":"fxSpot","pair":"EURUSD","time":1458316800123""";
    private const string Points = """ "type":"fxForward","pair":"EURUSD","time":1458316800123""";

    [Theory]
    [InlineData(Spot + ""","bid":1.125,"ask":1.1875""", 1.15625)]
    [InlineData(Spot + ""","rate":1.13,"bid":1.12,"ask":1.15""", 1.13)]
    [InlineData(Points + ""","tenor":"1M","bid":-12,"ask":-10""", -11)]
    public void A_quote_is_its_own_number_or_else_the_mid_and_its_time_may_be_in_milliseconds(string json, double value)
    {
        var quote = Parse(json).Value;

        Assert.Equal(value, QuoteValue.Of(quote));
        Assert.Equal(new DateTimeOffset(2016, 3, 18, 16, 0, 0, 123, TimeSpan.Zero), quote.Time);
    }

    [Theory]
    [InlineData(Spot + ""","bid":1.12""", "no \"ask\"")]
    [InlineData(Spot + ""","bid":1.13,"ask":1.12""", "is above the \"ask\"")]
    [InlineData(Spot + ""","bid":0,"ask":1.12""", "too far apart")]
    [InlineData(Points + ""","tenor":"1M","points":1,"spot":-1""", "\"spot\" is -1")]
    [InlineData(""" "type":"fxSpot","pair":"EURUSD","rate":1,"time":1458316800""", "13 digits")]
    [InlineData(""" "type":"fxSpot","pair":"EURUSD","rate":1,"time":1458316800123456""", "13 digits")]
    public void A_bad_side_or_time_is_refused_with_its_cause(string json, string cause) =>
        Assert.Contains(cause, Parse(json).Failure?.Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("t/n", "TN")]
    [InlineData("SN", "1D")]
    [InlineData("SW", "1W")]
    public void The_short_dates_are_tenors(string given, string tenor) =>
        Assert.Equal(tenor, Tenor.Parse(given).Value.ToString());

    [Fact]
    public void A_model_keeps_tom_next_quotes_out_of_the_field_that_release_one_reads()
    {
        var model = ModelJson.Parse(File.ReadAllBytes(TestFiles.Data("v1/model.json"))).Value;
        var tomNext = Parse(Points + ""","tenor":"TN","points":0.3""").Value;
        var quotes = model.Provenance!.Quotes.Add(tomNext);

        var json = ModelJson.Serialize(model with { Provenance = model.Provenance with { Quotes = quotes } });

        var written = JsonElement.Parse(json).GetProperty("provenance").GetProperty("quotes");
        Assert.Equal(quotes.Length - 1, written.GetArrayLength());
        Assert.Equal(quotes.ToList(), ModelJson.Parse(json).Value.Provenance!.Quotes);
    }

    private static Result<Quote> Parse(string fields)
    {
        var quotes = QuoteJson.Parse(Encoding.UTF8.GetBytes($"{{{fields}}}"));
        return quotes.IsSuccess ? quotes.Value[0] : quotes.Failure;
    }
}
