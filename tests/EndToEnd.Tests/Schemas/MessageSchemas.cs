using System.Text.Json;
using Json.Schema;

namespace LsvStream.EndToEnd.Tests.Schemas;

/// <summary>The schemas in <c>schemas/</c>.</summary>
internal static class MessageSchemas
{
    private static readonly BuildOptions Build = new() { SchemaRegistry = new() };

    private static readonly Dictionary<string, JsonSchema> Schemas = Directory
        .GetFiles(Path.Combine(TestFiles.Root, "schemas"), "*.schema.json")
        .ToDictionary(
            path => Path.GetFileName(path).Split('.')[0],
            path => JsonSchema.FromText(File.ReadAllText(path), Build, new($"lsv://schemas/{Path.GetFileName(path)}")));

    /// <summary>
    /// What is wrong with a message. A field that the schema does not describe counts, though readers must allow it, so
    /// that the
    /// schemas cannot fall behind the service.
    /// </summary>
    public static string[] Problems(string name, JsonElement message)
    {
        EvaluationResults result;
        lock (Build)
            result = Schemas[name]
                .Evaluate(message, new() { OutputFormat = OutputFormat.List, RequireFormatValidation = true });
        var details = result.Details ?? [];
        var described = details.Select(detail => detail.InstanceLocation.ToString()).ToHashSet();
        return result.IsValid
            ? [.. Fields(message, "").Where(field => !described.Contains(field))
                .Select(field => $"{field} is not described")]
            : ["not valid",
                .. details.SelectMany(at => at.Errors?.Select(error => $"{at.InstanceLocation}: {error}") ?? [])];
    }

    public static void AssertConforms(string name, JsonElement message) =>
        Assert.Empty(Problems(name, message).Select(problem => $"{name}: {problem}"));

    private static IEnumerable<string> Fields(JsonElement json, string path) => json.ValueKind switch
    {
        // The settings have a reference page of their own.
        JsonValueKind.Object when !path.EndsWith("/provenance/settings", StringComparison.Ordinal) =>
            json.EnumerateObject()
                .SelectMany(field => Fields(field.Value, $"{path}/{field.Name}").Prepend($"{path}/{field.Name}")),
        JsonValueKind.Array => json.EnumerateArray().SelectMany((item, index) => Fields(item, $"{path}/{index}")),
        _ => [],
    };
}
