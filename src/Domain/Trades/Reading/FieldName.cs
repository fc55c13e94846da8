using System.Text;
using System.Text.RegularExpressions;

namespace LsvStream.Domain.Trades;

/// <summary>A field's name, whichever way it was spelt.</summary>
internal static partial class FieldName
{
    /// <summary>Only the letters and digits, in lower case: <c>Knock-Out</c> and <c>knock_out</c> are one.</summary>
    public static string Key(string name)
    {
        var key = new StringBuilder(name.Length);
        foreach (var letter in name.Where(char.IsLetterOrDigit))
            key.Append(char.ToLowerInvariant(letter));
        return key.ToString();
    }

    /// <summary>The words of the name in lower case, parted at punctuation, at digits and at capitals.</summary>
    public static string[] Words(string name) =>
        [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>Whether two keys differ by one letter added, dropped or changed, or by two swapped.</summary>
    public static bool AreOneSlipApart(string first, string second)
    {
        var shared = first.AsSpan().CommonPrefixLength(second);
        var left = first[shared..];
        var right = second[shared..];
        if (left.Length == 0 || right.Length == 0)
            return left.Length + right.Length == 1;
        var isSwap = left.Length > 1 && right == $"{left[1]}{left[0]}{left[2..]}";
        return isSwap || left[1..] == right || left == right[1..] || left[1..] == right[1..];
    }

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+")]
    private static partial Regex Word();
}
