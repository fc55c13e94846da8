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
}
