using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;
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
            Provenance = new()
            {
                Quotes = [new FxSpotQuote(DateTimeOffset.UnixEpoch, pair, 1.13)],
                Settings = new LsvSettings().For(pair)
            },
        };

        var copy = ModelJson.Parse(ModelJson.Serialize(model)).Value;

        Assert.Equal(new HestonParameters(0.0094, 1.4124, 0.0137, 0.2988, -0.1194), copy.Variance);
        Assert.Equal(model.Provenance.Quotes.ToArray(), copy.Provenance!.Quotes.ToArray());
        Assert.Equal(ModelJson.Serialize(model), ModelJson.Serialize(copy));
    }

    [Fact]
    public void Numbers_of_any_size_and_length_come_back_exactly_and_short_ones_stay_short()
    {
        var random = new Random(1);
        double Next(int _) => Math.Round(Math.Pow(10, 20 * random.NextDouble() - 11), random.Next(16));
        ImmutableArray<double> values =
            [1, 120, 0.05, 99999.5, 1.003069, 0, -2.5, .. Enumerable.Range(0, 20_000).Select(Next)];
        var model = ModelJson.Parse(File.ReadAllBytes(TestFiles.Data("models/heston-2cir.json"))).Value with
        {
            Leverage = new(LeverageInterpolation.Linear, [new(0, [], values)]),
        };

        var written = JsonNode.Parse(ModelJson.Serialize(model))!["leverage"]!["slices"]![0]!["values"]!;

        Assert.Equal(values.ToArray(), written.Deserialize<double[]>());
        Assert.StartsWith("[1,120,0.05,99999.5,1.003069,0,-2.5,", written.ToJsonString(), StringComparison.Ordinal);
    }

    [Fact]
    public void An_array_of_short_numbers_alone_comes_back_exactly()
    {
        var random = new Random(2);
        double Next(int _) => (1 + random.Next(9_999_999)) / Math.Pow(10, random.Next(2, 11));
        ImmutableArray<double> values = [10, 1e-10, 99999.0000000001, .. Enumerable.Range(0, 20_000).Select(Next)];
        var model = ModelJson.Parse(File.ReadAllBytes(TestFiles.Data("models/heston-2cir.json"))).Value with
        {
            Leverage = new(LeverageInterpolation.Linear, [new(0, [], values)]),
        };

        var written = JsonNode.Parse(ModelJson.Serialize(model))!["leverage"]!["slices"]![0]!["values"]!;

        Assert.Equal(values.ToArray(), written.Deserialize<double[]>());
        Assert.StartsWith("[10,0.0000000001,99999.0000000001,", written.ToJsonString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("AwA+/z==")]
    [InlineData("\",\"seed\":7,\"<é>")]
    public void A_warm_state_stays_one_text_whatever_it_holds(string state)
    {
        var model = ModelJson.Parse(File.ReadAllBytes(TestFiles.Data("models/heston-2cir.json"))).Value with
        {
            Provenance = new() { WarmState = state },
        };

        Assert.Equal(state, ModelJson.Parse(ModelJson.Serialize(model)).Value.Provenance!.WarmState);
    }

    [Theory]
    [InlineData("\"spot\": 1.13", "\"spot\": 0", "spot must be positive")]
    [InlineData("\"spot\": 1.13", "\"schemaVersion\": 3, \"spot\": 1.13", "schemaVersion is 3")]
    [InlineData("\"times\": [10]", "\"times\": [5, 10]", "domestic.curve needs as many discounts as times")]
    [InlineData("\"xi\": 0.2988", "\"xi\": -1", "variance must not")]
    [InlineData("\"spotDomestic\": 0", "\"spotDomestic\": 0.999", "not positive definite")]
    [InlineData("\"values\": [1]", "\"values\": [1, 2]", "leverage.slices[0]")]
    [InlineData("\"values\": [1]", "\"values\": [\"1\"]", "leverage.slices[0].values")]
    [InlineData("\"values\": [1]", "\"values\": null", "leverage.slices[0].values")]
    [InlineData("\"slices\": [", "\"slices\": [null, ", "leverage.slices[0]")]
    [InlineData("{\"time\": 0,", "{\"time\": 1,", "must rise from 0")]
    [InlineData("\"strike\": 1.1073", "\"strike\": -1", "fit.quotes")]
    public void A_document_that_cannot_be_simulated_is_refused_with_the_cause(string sound, string broken, string cause)
    {
        var json = File.ReadAllText(TestFiles.Data("models/heston-2cir.json"))
            .Replace(sound, broken, StringComparison.Ordinal);

        Assert.Contains(cause, ModelJson.Parse(System.Text.Encoding.UTF8.GetBytes(json)).Failure?.Message,
            StringComparison.Ordinal);
    }
}
