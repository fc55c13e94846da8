namespace LsvStream.Domain.Settings;

/// <summary>Finds the name that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    private const int MaxLengthCompared = 60;

    /// <summary>A sentence with the nearest of <paramref name="names"/>, or with all when none is near.</summary>
    public static string Suggest(string given, IReadOnlyList<string> names)
    {
        given = given[..Math.Min(given.Length, MaxLengthCompared)];
        if (names.MinBy(name => Distance(given, name)) is not { } nearest)
            return "Nothing can be set there.";
        return 2 * Distance(given, nearest) <= Math.Max(given.Length, nearest.Length)
            ? $"Did you mean {nearest}?"
            : $"The settings there are {string.Join(", ", names)}.";
    }

    /// <summary>Levenshtein's distance, ignoring case.</summary>
    private static int Distance(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var i = 1; i <= to.Length; i++)
            {
                var replace = diagonal + (char.ToLowerInvariant(letter) == char.ToLowerInvariant(to[i - 1]) ? 0 : 1);
                var insertOrDelete = 1 + Math.Min(row[i], row[i - 1]);
                diagonal = row[i];
                row[i] = Math.Min(replace, insertOrDelete);
            }
        }
        return row[^1];
    }
}
