// Follows the models topic and prices a one-year call on each new model, in this process.
using Confluent.Kafka;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing;

if (args is not [var bootstrap])
{
    Console.Error.WriteLine("usage: KafkaSubscriber HOST:PORT");
    return 2;
}

using var consumer = new ConsumerBuilder<string, byte[]?>(new ConsumerConfig
{
    BootstrapServers = bootstrap,
    // A new group that commits nothing starts from each pair's latest model, because the topic is compacted.
    GroupId = $"sample-{Guid.NewGuid()}",
    AutoOffsetReset = AutoOffsetReset.Earliest,
    EnableAutoCommit = false,
}).Build();
consumer.Subscribe("lsv.models");

var pricer = new Pricer();
var sequences = new Dictionary<string, long>();
var fresh = new Dictionary<string, ModelDocument>();
while (true)
{
    // Drain what is waiting, then price once a pair: models can arrive faster than they are priced.
    for (var record = consumer.Consume(); record is not null; record = consumer.Consume(TimeSpan.Zero))
    {
        if (record.Message is { Key: var pair, Value: { } json }
            && ModelJson.Parse(json) is { IsSuccess: true, Value: var model }
            && model.Sequence > sequences.GetValueOrDefault(pair))
        {
            sequences[pair] = model.Sequence;
            fresh[pair] = model;
        }
    }

    foreach (var model in fresh.Values)
    {
        var call = new VanillaTrade
        {
            Id = "call",
            Pair = model.Pair,
            OptionType = OptionType.Call,
            Strike = model.Forward(1),
            Expiry = model.ValuationDate.AddYears(1),
            Notional = 1_000_000,
        };
        var mark = pricer.Price(model, [call])[0];
        var result = mark.Error?.Message ?? $"{mark.Value:N0} ± {mark.StandardError:N0} {mark.Currency}";
        Console.WriteLine($"{model.Pair} model {model.Sequence} ({model.Status}): 1Y call {result}");
    }
    fresh.Clear();
}
