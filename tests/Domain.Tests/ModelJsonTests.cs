using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;

namespace LsvStream.Domain.Tests;

public sealed class ModelJsonTests
{
    [Fact]
    public void A_minimal_document_opens_and_survives_a_round_trip_with_its_inputs()
    {
        var pair = CurrencyPair.Parse("EURUSD").Value;
        var model = ModelJson.Parse(File.ReadAllBytes(TestFiles.Data("models/heston-2cir.json"))).Value with
        {
            Pair = pair,
            Provenance = new() { Quotes = [new FxSpotQuote(DateTimeOffset.UnixEpoch, pair, 1.13)], Settings = new LsvSettings().For(pair) },
        };

        var copy = ModelJson.Parse(ModelJson.Serialize(model)).Value;

        Assert.Equal(new HestonParameters(0.0094, 1.4124, 0.0137, 0.2988, -0.1194), copy.Variance);
        Assert.Equal(model.Provenance.Quotes.ToArray(), copy.Provenance!.Quotes.ToArray());
        Assert.Equal(ModelJson.Serialize(model), ModelJson.Serialize(copy));
    }

    [Theory]
    [InlineData("\"spot\": 1.13", "\"spot\": 0", "spot must be positive")]
    [InlineData("\"spot\": 1.13", "\"schemaVersion\": 2, \"spot\": 1.13", "schemaVersion is 2")]
    [InlineData("\"times\": [10]", "\"times\": [5, 10]", "domestic.curve needs as many discounts as times")]
    [InlineData("\"xi\": 0.2988", "\"xi\": -1", "variance must not")]
    [InlineData("\"spotDomestic\": 0", "\"spotDomestic\": 0.999", "not positive definite")]
    [InlineData("\"values\": [1]", "\"values\": [1, 2]", "leverage.slices[0]")]
    [InlineData("\"slices\": [", "\"slices\": [null, ", "leverage.slices[0]")]
    [InlineData("{\"time\": 0,", "{\"time\": 1,", "must rise from 0")]
    [InlineData("\"strike\": 1.1073", "\"strike\": -1", "fit.quotes")]
    public void A_document_that_cannot_be_simulated_is_refused_with_the_cause(string sound, string broken, string cause)
    {
        var json = File.ReadAllText(TestFiles.Data("models/heston-2cir.json")).Replace(sound, broken, StringComparison.Ordinal);

        Assert.Contains(cause, ModelJson.Parse(System.Text.Encoding.UTF8.GetBytes(json)).Failure?.Message, StringComparison.Ordinal);
    }
}
