using System.Globalization;
using System.Text.RegularExpressions;

namespace LsvStream.EndToEnd.Tests.Manual;

/// <summary>A command in a page's <c>console</c> block, and what the page says that it prints.</summary>
/// <param name="Command">What follows the prompt.</param>
/// <param name="Shown">The lines under it, in which an ellipsis stands for anything.</param>
internal sealed partial record Transcript(string Command, string Shown)
{
    // Figures differ a little between processors, whose vectors differ in width.
    private const double Tolerance = 0.02;

    public static List<Transcript> In(string page) =>
    [
        .. from block in Block().Matches(page)
           from step in Step().Matches(block.Groups[1].Value)
           select new Transcript(step.Groups[1].Value, step.Groups[2].Value),
    ];

    /// <summary>The first part of what is shown that the output lacks; null if it has them all, in order.</summary>
    public string? MissingFrom(string output)
    {
        var printed = WordsOf(output);
        var position = 0;
        foreach (var part in Shown.Split('…'))
        {
            var wanted = WordsOf(part);
            while (position + wanted.Count <= printed.Count && !wanted.Zip(printed.Skip(position), Agree).All(ok => ok))
                position++;
            position += wanted.Count;
            if (position > printed.Count)
                return part;
        }
        return null;
    }

    private static List<string> WordsOf(string text) => [.. Word().Matches(text).Select(word => word.Value)];

    /// <summary>A number may be off by the tolerance, or by one in its last decimal.</summary>
    private static bool Agree(string shown, string printed)
    {
        if (shown == printed)
            return true;
        const NumberStyles style = NumberStyles.Float | NumberStyles.AllowThousands;
        var decimals = shown.Contains('.') ? shown.Length - shown.IndexOf('.') - 1 : int.MaxValue;
        return double.TryParse(shown, style, CultureInfo.InvariantCulture, out var expected)
            && double.TryParse(printed, style, CultureInfo.InvariantCulture, out var actual)
            && Math.Abs(actual - expected) <= Tolerance * Math.Abs(expected) + Math.Pow(10, -decimals);
    }

    [GeneratedRegex("(?s)```console\n(.*?)```")]
    private static partial Regex Block();

    [GeneratedRegex(@"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Step();

    // A date, a number, or a word. Punctuation and spacing are not compared.
    [GeneratedRegex(@"\d{4}-\d\d-\d\d|[-+]?\d+(?:,\d{3})*(?:\.\d+)?(?:[eE][-+]?\d+)?(?![A-Za-z\d])|\w+")]
    private static partial Regex Word();
}
