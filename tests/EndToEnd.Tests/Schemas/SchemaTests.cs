using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Subscribers;
using LsvStream.Domain.Trades;
using LsvStream.EndToEnd.Tests.Fixtures;
using MassTransit.Serialization;

namespace LsvStream.EndToEnd.Tests.Schemas;

public sealed class SchemaTests
{
    private const string Unfixed =
        """{"id":"past","pair":"EURUSD","product":"vanilla","optionType":"put","strike":1,"""
        + """ "expiry":"2016-01-04","notional":1}""";

    private static readonly string[] Trades = File.ReadAllLines(TestFiles.Data("v1/trades.jsonl"));

    [Fact]
    public async Task Everything_that_the_running_service_publishes_conforms()
    {
        await using var kafka = await TestKafka.StartAsync();
        await kafka.HostAsync();
        await kafka.Wire.SendMarketAsync(TestFiles.Sample("synthetic-paper.jsonl"));
        await kafka.Wire.SendAsync("quotes.fx", "key", """{"type":"fxSpot"}""");
        await kafka.Wire.SendAsync(
            "quotes.fx", null, """{"type":"fxSpot","time":"2016-03-18T16:00:00Z","pair":"GBPUSD","rate":1.4}""");
        foreach (var trade in Trades.Append(Unfixed))
            await kafka.Wire.SendAsync("trades", JsonElement.Parse(trade).GetProperty("id").GetString(), trade);

        await Eventually.TrueAsync(() =>
            kafka.Wire.Messages("marks").DistinctBy(mark => mark.Key).Count() > Trades.Length, "all marks");
        await kafka.Wire.WaitForAsync("status", "GBPUSD");
        Assert.True((await kafka.Wire.WaitForAsync("marks", "past")).Json.TryGetProperty("error", out _));
        foreach (var (topic, schema) in new[]
        {
            ("markets", "market"), ("currencies", "currency"), ("models", "model"), ("status", "status"),
            ("marks", "mark"),
            ("rejects", "reject"),
        })
        {
            await kafka.Wire.WaitForAsync(topic);
            foreach (var message in kafka.Wire.Messages(topic))
                MessageSchemas.AssertConforms(schema, message.Json);
        }
    }

    [Fact]
    public void What_users_send_conforms()
    {
        foreach (var trade in Trades)
            MessageSchemas.AssertConforms("trade", JsonElement.Parse(trade));
        foreach (var quotes in File.ReadLines(TestFiles.Sample("synthetic-paper.jsonl")))
            MessageSchemas.AssertConforms("quotes", JsonElement.Parse(quotes));
        var fixing = new Fixing(CurrencyPair.Parse("EURUSD").Value, new(2016, 3, 17), 1.13);
        MessageSchemas.AssertConforms("fixing", JsonElement.Parse(FixingJson.Serialize(fixing)));
    }

    [Fact]
    public void Bus_messages_conform_as_MassTransit_writes_them()
    {
        var mark = MarkJson.Parse(File.ReadAllBytes(TestFiles.Data("v1/mark.json"))).Value;
        object[] messages =
        [
            new MarkPublished(mark),
            PriceRequest.For(TradeJson.Parse(Encoding.UTF8.GetBytes(Trades[0])).Value),
            new PriceResponse(mark, null),
            new PriceResponse(null, Failure.MissingData("No model.")),
            new ModelCalibrated(ModelJson.Parse(File.ReadAllBytes(TestFiles.Data("v1/model.json"))).Value),
        ];
        foreach (var message in messages)
            MessageSchemas.AssertConforms(
                "bus", JsonSerializer.SerializeToElement(message, SystemTextJsonMessageSerializer.Options));
    }

    [Theory]
    [InlineData("mark", "value", "\"1\"")]
    [InlineData("mark", "asOf", "\"yesterday\"")]
    [InlineData("mark", "surprise", "1")]
    [InlineData("model", "status", "\"fine\"")]
    [InlineData("market", "quotes", """[{"type":"fxSpot","time":"2016-03-18T16:00:00Z","pair":"EURUSD"}]""")]
    public void A_wrong_message_does_not_conform(string name, string field, string value)
    {
        var message = JsonNode.Parse(File.ReadAllText(TestFiles.Data($"v1/{name}.json")))!;
        MessageSchemas.AssertConforms(name, JsonSerializer.SerializeToElement(message));
        message[field] = JsonNode.Parse(value);
        Assert.NotEmpty(MessageSchemas.Problems(name, JsonSerializer.SerializeToElement(message)));
    }
}
