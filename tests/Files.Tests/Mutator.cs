using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace LsvStream.Files.Tests;

/// <summary>
/// Damages valid files in seeded ways, mostly a word at a time so that the damage gets past the first checks.
/// </summary>
internal sealed partial class Mutator(int seed)
{
    private static readonly string[] Words =
    [
        "", "null", "true", "0", "-1", "1e308", "-1e308", "1e999", "1e-999", "NaN", "2147483648",
        "99999999999999999999", "0.5",
        "\"\"", "\"", "[", "]", "{", "}", "[]", "{}", "[null]", ",", ";", "\t", "\n", " ", "%", "#", "/", "-", "\\",
        "\"\\ud800\"", "\0", "\u001b[2J", "é", "１２", "😀", "0001-01-01", "9999-12-31", "31/02/2025",
        "\"0001-01-01T00:00:00+14:00\"", "\"9999-12-31T23:59:59-14:00\"",
        "100Y", "0D", "ATM", "25RR", "Bid", "Spot", "USD", "USDJPY", "Total", "tenor", "\"$type\"",
    ];

    private readonly Random random = new(seed);

    public byte[] Text(string original)
    {
        var tokens = Token().Matches(original).Select(token => token.Value).ToList();
        for (var edits = 1 + random.Next(3); edits > 0 && tokens.Count > 0; edits--)
        {
            var at = random.Next(tokens.Count);
            var word = Words[random.Next(Words.Length)];
            var length = random.Next(Math.Min(12, tokens.Count - at)) + 1;
            switch (random.Next(6))
            {
                case 0: tokens.Insert(at, word); break;
                case 1: tokens.RemoveRange(at, length); break;
                case 2: tokens.InsertRange(random.Next(tokens.Count), tokens[at..(at + length)]); break;
                case 3: tokens[at] = tokens[random.Next(tokens.Count)]; break;
                default: tokens[at] = word; break;
            }
        }
        return Bytes(Encoding.UTF8.GetBytes(string.Concat(tokens)), chance: 0.1);
    }

    public byte[] Workbook(byte[] original)
    {
        using var file = new MemoryStream();
        file.Write(original);
        using (var archive = new ZipArchive(file, ZipArchiveMode.Update))
        {
            using var part = archive.Entries[random.Next(2, archive.Entries.Count)].Open();
            var damaged = Text(new StreamReader(part).ReadToEnd());
            part.SetLength(0);
            part.Write(damaged);
        }
        return Bytes(file.ToArray(), chance: 0.2);
    }

    private byte[] Bytes(byte[] bytes, double chance)
    {
        if (bytes.Length == 0 || random.NextDouble() > chance)
            return bytes;
        bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        return random.Next(3) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    [GeneratedRegex("""\"[\w:.-]*\"|[\w.-]+|.""", RegexOptions.Singleline)]
    private static partial Regex Token();
}
