using System.Text;
using System.Text.RegularExpressions;

namespace LsvStream.Files.Tests;

/// <summary>The ways in which other programs and countries would save a comma-separated file.</summary>
internal static partial class Resaved
{
    public static readonly string[] Encodings = ["utf-8", "utf-16", "utf-16BE", "utf-32"];

    public static readonly Dictionary<string, Func<string, string>> Layouts = new()
    {
        ["tabs"] = text => text.Replace(',', '\t'),
        ["decimal commas"] = text => text.Replace(';', '|').Replace(',', ';').Replace('.', ','),
        ["quoted cells"] = text => Cell().Replace(text, "\"$0\""),
        ["padded cells"] = text => text.Replace(",", " , "),
        ["empty rows"] = text => text.Replace("\n", "\n\n,,,\n"),
        ["title"] = text => "Desk report, London\n\n" + text,
        ["separator hint"] = text => "sep=,\n" + text,
        ["day first"] = text => Date().Replace(text, "$3/$2/$1"),
        ["month first"] = text => Date().Replace(text, "$2/$3/$1"),
    };

    /// <summary>But for empty rows, which in some layouts end a grid.</summary>
    public static IEnumerable<(string Way, byte[] Content)> EveryWay(string text) =>
    [
        .. Layouts.Where(layout => layout.Key != "empty rows")
            .Select(layout => (layout.Key, Encoding.UTF8.GetBytes(layout.Value(text)))),
        .. Encodings.Select(encoding => (encoding, OnWindows(text, encoding))),
        ("upper case", Encoding.UTF8.GetBytes(text.ToUpperInvariant())),
        ("lower case", Encoding.UTF8.GetBytes(text.ToLowerInvariant())),
    ];

    /// <summary>With a byte order mark, and Windows line ends.</summary>
    public static byte[] OnWindows(string text, string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        return [.. encoding.Preamble, .. encoding.GetBytes(text.ReplaceLineEndings("\r\n"))];
    }

    [GeneratedRegex("[^,\n]+")]
    private static partial Regex Cell();

    [GeneratedRegex("([0-9]{4})-([0-9]{2})-([0-9]{2})")]
    private static partial Regex Date();
}
