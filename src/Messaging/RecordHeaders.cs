using System.Globalization;
using System.Text;
using Confluent.Kafka;

namespace LsvStream.Messaging;

/// <summary>The headers of our records, all UTF-8 text.</summary>
internal static class RecordHeaders
{
    public const string TraceParent = "traceparent";
    public const string TraceState = "tracestate";
    public const string QuotedAt = "lsv-quoted-at";
    public const string Sequence = "lsv-sequence";
    public const string Snapshot = "lsv-snapshot";
    public const string Pair = "lsv-pair";
    public const string Writer = "lsv-writer";

    // The longest trace state that W3C asks a service to pass on.
    private const int MaxBytes = 512;

    private const int MaxDigits = 15;

    public static bool Has(this Headers? headers, string name) =>
        headers is not null && headers.TryGetLastBytes(name, out _);

    public static string? Text(this Headers? headers, string name) =>
        headers is not null && headers.TryGetLastBytes(name, out var bytes) && bytes is { Length: <= MaxBytes }
            ? Encoding.UTF8.GetString(bytes)
            : null;

    /// <summary>A whole number of at most 15 digits, which every JSON reader holds exactly.</summary>
    public static long? Number(this Headers? headers, string name) =>
        headers.Text(name) is { Length: <= MaxDigits } text
        && long.TryParse(text, NumberStyles.None, null, out var number)
            ? number
            : null;

    public static Headers With(this Headers headers, string name, string? text)
    {
        if (!string.IsNullOrEmpty(text))
            headers.Add(name, Encoding.UTF8.GetBytes(text));
        return headers;
    }

    public static Headers With(this Headers headers, string name, long? number) =>
        headers.With(name, number?.ToString(CultureInfo.InvariantCulture));
}
