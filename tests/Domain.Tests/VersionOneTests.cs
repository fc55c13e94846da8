using System.Text;
using System.Text.Json;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;

namespace LsvStream.Domain.Tests;

/// <summary>Files of format version 1 must open for ever with nothing lost. Add fixtures; never edit these.</summary>
public sealed class VersionOneTests
{
    [Fact]
    public void A_model_opens_whole() =>
        AssertKeeps(Read("model.json"), json => ModelJson.Serialize(ModelJson.Parse(json).Value));

    [Fact]
    public void A_snapshot_opens_whole() =>
        AssertKeeps(Read("market.json"), json => MarketJson.Serialize(MarketJson.ParseSnapshot(json).Value));

    [Fact]
    public void A_mark_opens_whole() =>
        AssertKeeps(Read("mark.json"), json => MarkJson.Serialize(MarkJson.Parse(json).Value));

    [Fact]
    public void A_trade_of_each_product_opens_whole() => Assert.All(
        File.ReadLines(TestFiles.Data("v1/trades.jsonl")),
        line => AssertKeeps(Encoding.UTF8.GetBytes(line), json => TradeJson.Serialize(TradeJson.Parse(json).Value)));

    private static byte[] Read(string name) => File.ReadAllBytes(TestFiles.Data($"v1/{name}"));

    private static void AssertKeeps(byte[] json, Func<byte[], byte[]> rewrite) =>
        Assert.Empty(Lost(JsonElement.Parse(json), JsonElement.Parse(rewrite(json)), ""));

    /// <summary>The places where the old JSON has something that the new one lacks or has changed.</summary>
    private static IEnumerable<string> Lost(JsonElement old, JsonElement now, string path) => old.ValueKind switch
    {
        JsonValueKind.Object => old.EnumerateObject().SelectMany(field => now.TryGetProperty(field.Name, out var kept)
            ? Lost(field.Value, kept, $"{path}/{field.Name}")
            : [$"{path}/{field.Name}"]),
        JsonValueKind.Array when old.GetArrayLength() == now.GetArrayLength() =>
            old.EnumerateArray().Zip(now.EnumerateArray())
                .SelectMany((items, i) => Lost(items.First, items.Second, $"{path}/{i}")),
        _ => JsonElement.DeepEquals(old, now) ? [] : [path],
    };
}
