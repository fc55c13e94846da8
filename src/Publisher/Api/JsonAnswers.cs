using System.Buffers;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.State;
using Microsoft.AspNetCore.Http;

namespace LsvStream.Publisher.Api;

/// <summary>Answers made of JSON that is already written, as on a topic.</summary>
internal static class JsonAnswers
{
    private const string MediaType = "application/json";

    public static IResult One(byte[] json) => Results.Bytes(json, MediaType);

    public static IResult Many(IEnumerable<byte[]> items)
    {
        var json = new ArrayBufferWriter<byte>();
        json.Write("["u8);
        foreach (var item in items)
        {
            json.Write(json.WrittenCount > 1 ? ","u8 : []);
            json.Write(item);
        }
        json.Write("]"u8);
        return Results.Bytes(json.WrittenMemory, MediaType);
    }

    /// <summary>The entry's bytes with an entity tag; null if it has none.</summary>
    public static IResult? Document<T>(TopicEntry<T>? entry)
        where T : class
    {
        if (entry?.Record is not { Value: { } json } record)
            return null;
        var tag = $"\"{entry.Sequence}-{record.Timestamp.ToUnixTimeMilliseconds()}\"";
        return Results.Bytes(json, MediaType, entityTag: new(tag));
    }

    /// <summary>The answer for a pair that a route names, or why the name is none.</summary>
    public static IResult ForPair(string name, Func<CurrencyPair, IResult> answer)
    {
        var pair = CurrencyPair.Parse(name);
        return pair.IsSuccess ? answer(pair.Value) : Problems.Of(pair.Failure);
    }

    /// <summary>The server decodes every escape in a path but that of a slash.</summary>
    public static string WithSlashes(string id) => id.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);
}
