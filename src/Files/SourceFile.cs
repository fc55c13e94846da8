using System.Text;
using System.Text.Unicode;
using LsvStream.Domain.Primitives;
using LsvStream.Files.Tables;

namespace LsvStream.Files;

/// <summary>The one place where a user's file becomes bytes, and its bytes text.</summary>
internal static class SourceFile
{
    private const int WesternCodePage = 1252;
    private const int ChineseCodePage = 936;

    /// <summary>Room for the titles and the header of any table.</summary>
    private const int HeadingBytes = 4096;

    /// <summary>The path as messages show it.</summary>
    public static string Name(string path) => UserText.Quote(path, 200)[1..^1];

    /// <summary>Reads a file or a pipe, and stops as soon as it passes the limit.</summary>
    public static Result<byte[]> ReadBytes(string path, int maxBytes)
    {
        Failure Refuse(string cause) => Failure.BadInput($"{Name(path)}: {cause}");
        if (Directory.Exists(path))
            return Refuse("This is a folder; name a file.");
        try
        {
            // Excel keeps a file that it shows open for writing.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var bytes = file.CanSeek && file.Length > maxBytes ? null : ReadAtMost(file, maxBytes);
            return bytes is null ? Refuse($"The file is larger than the limit of {maxBytes >> 20} MiB.") : bytes;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            return Refuse("There is no such file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Refuse($"The file cannot be read: {error.Message}");
        }
    }

    /// <summary>Reads a JSON file in any encoding, and names the file in any failure.</summary>
    public static Result<T> ParseJson<T>(string path, int maxBytes, Func<byte[], Result<T>> parseUtf8)
    {
        var bytes = ReadBytes(path, maxBytes);
        if (!bytes.IsSuccess)
            return bytes.Failure;
        var parsed = parseUtf8(Encoding.UTF8.GetBytes(Decode(bytes.Value).Text));
        return parsed.IsSuccess ? parsed : parsed.Failure with { Message = $"{Name(path)}: {parsed.Failure.Message}" };
    }

    /// <summary>The stream's bytes, or null if there are more than <paramref name="maxBytes"/>.</summary>
    public static byte[]? ReadAtMost(Stream stream, int maxBytes)
    {
        using var content = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; content.Length <= maxBytes && (count = stream.Read(buffer)) > 0;)
            content.Write(buffer, 0, count);
        return content.Length <= maxBytes ? content.ToArray() : null;
    }

    /// <summary>
    /// Text by its byte-order mark, else UTF-16 if its zero bytes say so, else UTF-8 if valid, else a guess at
    /// a legacy code page. Every kind of line end becomes a line feed.
    /// </summary>
    public static (string Text, bool IsGuess) Decode(byte[] bytes)
    {
        var encoding = bytes switch
        {
            [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => LegacyEncoding(bytes),
        };
        using var reader = new StreamReader(new MemoryStream(bytes), encoding, detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd().Replace("\r\n", "\n").Replace('\r', '\n');
        return (text, reader.CurrentEncoding.CodePage is WesternCodePage or ChineseCodePage);
    }

    /// <summary>Only a Chinese terminal's headings need their own code page to be understood.</summary>
    private static Encoding LegacyEncoding(byte[] bytes)
    {
        var chinese = CodePagesEncodingProvider.Instance.GetEncoding(ChineseCodePage)!;
        var top = chinese.GetString(bytes, 0, Math.Min(bytes.Length, HeadingBytes));
        return Words.HasChineseHeading(top)
            ? chinese
            : CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;
    }
}
