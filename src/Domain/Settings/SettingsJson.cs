using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>Reads a settings file strictly. Its messages never repeat a text value, which may be a secret.</summary>
internal static class SettingsJson
{
    public const int MaxBytes = 256 << 10;
    public const int MaxDepth = 16;

    /// <summary>How the serializer sees the settings records.</summary>
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    /// <summary>Reads UTF-8 JSON, which may have comments, and checks every name and value in it.</summary>
    public static Result<LsvSettings> Parse(ReadOnlySpan<byte> json)
    {
        if (json.Length > MaxBytes)
            return Failure.BadInput($"The settings are over the limit of {MaxBytes >> 10} KiB.");
        if (json.StartsWith(Encoding.UTF8.Preamble))
            json = json[Encoding.UTF8.Preamble.Length..];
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
            if (document.RootElement.ValueKind != JsonValueKind.Object)
                return Failure.BadInput("The settings must be a JSON object.");
            var binder = new SettingsBinder();
            var settings = binder.Bind(document.RootElement, typeof(LsvSettings), "");
            return Refusal(binder.Problems) is { } refusal ? refusal : Validate((LsvSettings)settings!);
        }
        catch (JsonException error)
        {
            return Failure.BadInput(
                $"The settings are not valid JSON, or nest more than {MaxDepth} deep, "
                + $"at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}.");
        }
        catch (InvalidOperationException)
        {
            return Failure.BadInput("The settings hold an escape that is not valid Unicode.");
        }
    }

    /// <summary>Checks the values of settings that were changed after they were read, as by a flag.</summary>
    public static Result<LsvSettings> Validate(LsvSettings settings) =>
        Refusal(SettingsRules.Problems(settings, "")) is { } refusal ? refusal : settings;

    private static Failure? Refusal(IEnumerable<string> problems)
    {
        var shown = problems.Take(SettingsBinder.MaxProblems).ToList();
        return shown.Count == 0 ? null : Failure.BadInput(string.Join(' ', shown));
    }
}
