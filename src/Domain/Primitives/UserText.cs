namespace LsvStream.Domain.Primitives;

/// <summary>Makes outside text safe to repeat in a message or a log line.</summary>
internal static class UserText
{
    /// <summary>The text in quotes, on one line, cut to <paramref name="maxLength"/> characters.</summary>
    public static string Quote(string? text, int maxLength = 60)
    {
        text ??= "";
        var shown = string.Concat(text.Take(maxLength).Select(c => IsPrintable(c) ? c : '?'));
        return text.Length > maxLength ? $"'{shown}…'" : $"'{shown}'";
    }

    private static bool IsPrintable(char c) =>
        !char.IsControl(c) && !char.IsSurrogate(c) && c is not ('\u2028' or '\u2029');
}
