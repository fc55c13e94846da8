using System.Buffers;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Rejects;
using LsvStream.Messaging.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LsvStream.Publisher.Api;

/// <summary>The routes that read. Markets, models and marks go out as the bytes that are on their topics, unparsed.</summary>
internal static class ReadRoutes
{
    private const string Json = "application/json";

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("pairs", (PairDirectory pairs) => pairs.Summaries())
            .WithName("listPairs").WithSummary("Every pair, with its latest model's status, fit, age and latency.");
        api.MapGet("pairs/{pair}/market", (string pair, TopicTable<MarketSnapshot> markets) => Latest(markets, pair, "market"))
            .WithName("getMarket").WithSummary("The pair's latest market snapshot.")
            .ProducesMessage("market").ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("pairs/{pair}/model", (string pair, TopicTable<ModelDocument> models) => Latest(models, pair, "model"))
            .WithName("getModel").WithSummary("The pair's latest model document. Send If-None-Match to poll cheaply.")
            .ProducesMessage("model").ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("pairs/{pair}/marks", MarksOfPair)
            .WithName("listMarks").WithSummary("The latest mark of each of the pair's trades, by trade id.")
            .ProducesMessage("mark", many: true);
        api.MapGet("marks/{**tradeId}", MarkOfTrade)
            .WithName("getMark").WithSummary("One trade's latest mark.")
            .ProducesMessage("mark").ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("rejects", (RecentRejects rejects) => JsonArray(rejects.Latest.Select(MarketJson.Serialize)))
            .WithName("listRejects").WithSummary("The most recently refused messages, newest first.")
            .ProducesMessage("reject", many: true);
    }

    private static IResult Latest<T>(TopicTable<T> table, string pair, string what)
        where T : class
    {
        var parsed = CurrencyPair.Parse(pair);
        return parsed.IsSuccess
            ? Document(table.Find(parsed.Value.ToString())) ?? Problems.NotFound($"{parsed.Value} has no {what} yet.")
            : Problems.Of(parsed.Failure);
    }

    private static IResult MarksOfPair(string pair, TopicTable<Mark> marks)
    {
        var parsed = CurrencyPair.Parse(pair);
        return parsed.IsSuccess
            ? JsonArray(marks.Entries.Where(mark => mark.Pair == parsed.Value)
                .OrderBy(mark => mark.Key, StringComparer.Ordinal).Select(mark => mark.Record.Value!))
            : Problems.Of(parsed.Failure);
    }

    // The server decodes every escape in a path but that of a slash.
    private static IResult MarkOfTrade(string? tradeId, TopicTable<Mark> marks) =>
        Document(marks.Find(tradeId ??= ""))
        ?? Document(marks.Find(tradeId.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase)))
        ?? Problems.NotFound($"No trade {UserText.Quote(tradeId)} has a mark.");

    private static IResult? Document<T>(TopicEntry<T>? entry)
        where T : class => entry?.Record is { Value: { } json } record
        ? Results.Bytes(json, Json, entityTag: new($"\"{entry.Sequence}-{record.Timestamp.ToUnixTimeMilliseconds()}\""))
        : null;

    private static IResult JsonArray(IEnumerable<byte[]> items)
    {
        var json = new ArrayBufferWriter<byte>();
        json.Write("["u8);
        foreach (var item in items)
        {
            json.Write(json.WrittenCount > 1 ? ","u8 : []);
            json.Write(item);
        }
        json.Write("]"u8);
        return Results.Bytes(json.WrittenMemory, Json);
    }
}
