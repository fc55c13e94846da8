using System.Text.Json;
using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Book;

/// <summary>Reads the nested fields of marks.</summary>
internal static class MarkFields
{
    public static bool Warns(this WireMessage mark, string code) => mark.Json.Warns(code);

    public static bool Warns(this JsonElement json, string code) =>
        json.GetProperty("warnings").EnumerateArray().Any(warning => warning.Text("code") == code);

    /// <summary>A field of the mark's error; null if it has none.</summary>
    public static string? Error(this WireMessage mark, string field = "kind") =>
        mark.Json.TryGetProperty("error", out var error) ? error.Text(field) : null;

    public static bool Has(this WireMessage message, string field) => message.Json.TryGetProperty(field, out _);

    public static string Text(this JsonElement json, string field) => json.GetProperty(field).ToString();

    public static double Number(this JsonElement json, string field) => json.GetProperty(field).GetDouble();
}
