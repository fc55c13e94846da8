using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>Reads a settings file strictly. Its messages never repeat a text value, which may be a secret.</summary>
internal static class SettingsJson
{
    public const int MaxBytes = 1 << 20;
    public const int MaxDepth = 16;
    private const int MaxProblemsShown = 10;

    // Reflection, because generated code would overwrite the defaults of init-only properties that a file leaves out.
    internal static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        RespectRequiredConstructorParameters = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    /// <summary>Reads UTF-8 JSON, which may have comments, and checks every name and value in it.</summary>
    public static Result<LsvSettings> Parse(ReadOnlySpan<byte> json)
    {
        if (json.Length > MaxBytes)
            return Failure.BadInput($"The settings are over the limit of {MaxBytes >> 20} MiB.");
        if (json.StartsWith("\uFEFF"u8))
            json = json[3..];
        if (!Utf8.IsValid(json))
            return Failure.BadInput("The settings are not UTF-8 text: save the file as UTF-8.");
        try
        {
            var reading = new JsonDocumentOptions
            {
                MaxDepth = MaxDepth,
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
            };
            using var document = JsonDocument.Parse(json.ToArray(), reading);
            return Refusal(SettingsShape.Problems(document.RootElement)) is { } refusal
                ? refusal
                : Validate(document.Deserialize<LsvSettings>(Options)!);
        }
        catch (JsonException error)
        {
            return Failure.BadInput(
                $"The settings are not valid JSON, or nest more than {MaxDepth} deep, "
                + $"at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}.");
        }
        catch (InvalidOperationException)
        {
            return Failure.BadInput("The settings hold a name with an escape that is not valid Unicode.");
        }
    }

    /// <summary>Checks the values of settings that were changed after they were read, as by a flag.</summary>
    public static Result<LsvSettings> Validate(LsvSettings settings) =>
        Refusal(SettingsValues.Problems(settings)) is { } refusal ? refusal : settings;

    /// <summary>The properties of a section that a file can set.</summary>
    internal static List<JsonPropertyInfo> SettingsOf(JsonTypeInfo section) =>
        [.. section.Properties.Where(p => p.Get is not null && (p.Set is not null || p.AssociatedParameter is not null))];

    /// <summary>The path of a setting, such as <c>pairs.EURUSD.mixing</c>, safe to print whatever the name holds.</summary>
    internal static string PathOf(string parent, string name)
    {
        var plain = name.Length is > 0 and <= 60 && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_' or '-');
        return (parent.Length == 0 ? "" : parent + ".") + (plain ? name : UserText.Quote(name));
    }

    private static Failure? Refusal(IEnumerable<string> problems) =>
        problems.Take(MaxProblemsShown).ToList() is { Count: > 0 } shown ? Failure.BadInput(string.Join(' ', shown)) : null;
}
