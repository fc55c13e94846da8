using System.Text.RegularExpressions;
using LsvStream.Domain.Primitives;
using LsvStream.Files.Tables;

namespace LsvStream.Files;

/// <summary>
/// Reads files of quotes, trades and fixings. A file's content decides its format, so pipes work too.
/// </summary>
internal static partial class InputFiles
{
    public const int MaxBytes = 64 << 20;

    /// <summary>Reads every file, or fails with the file, line and cause of the first fault.</summary>
    public static Result<InputData> Read(IEnumerable<string> paths, FileHints hints, TimeProvider clock) =>
        Read(paths.Select(path => (SourceFile.Name(path), SourceFile.ReadBytes(path, MaxBytes).Value)), hints, clock);

    /// <summary>The same for files that are already in memory.</summary>
    public static Result<InputData> Read(
        IEnumerable<(string Name, byte[] Content)> files, FileHints hints, TimeProvider clock)
    {
        try
        {
            var input = new InputCollector(hints, clock.GetUtcNow());
            foreach (var (name, content) in files)
            {
                var before = input.Count;
                input.EncodingIsGuessed = false;
                ReadOne(name, content, input);
                input.EndMessage();
                if (input.Count == before)
                    throw new Place(name).Error("The file holds no quotes and no trades.");
            }
            return input.Finish();
        }
        catch (FailureException refusal)
        {
            return refusal.Failure;
        }
    }

    private static void ReadOne(string name, byte[] content, InputCollector input)
    {
        var sheets = new SheetReader(input);
        if (Workbook.Recognises(content))
        {
            sheets.Read(name, Workbook.Read(name, content, input));
            return;
        }
        (var text, input.EncodingIsGuessed) = SourceFile.Decode(content);
        if (string.IsNullOrWhiteSpace(text))
            throw new Place(name).Error("The file is empty.");
        if (text.Contains('\0'))
            throw new Place(name)
                .Error("This is neither text nor an xlsx workbook. If it is compressed, unpack it first.");
        if (MarkupStart().IsMatch(text))
            throw new Place(name)
                .Error("XML, FpML and HTML are not read. Give the quotes or trades as CSV, xlsx or JSON.");
        if (JsonStart().IsMatch(text) || JsonExtension().IsMatch(name))
            JsonFile.Read(name, text, input);
        else
            sheets.Read(name, [DelimitedText.Read(name, text, sheets.Recognises)]);
    }

    [GeneratedRegex(@"\A\s*(//|\{|\[\s*[\[\]{])")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"\A\s*<(\?xml|!doctype|[a-z][\w:.-]*(\s[^>]*)?>\s*<)", RegexOptions.IgnoreCase)]
    private static partial Regex MarkupStart();

    [GeneratedRegex(@"\.(nd)?jsonl?$", RegexOptions.IgnoreCase)]
    private static partial Regex JsonExtension();
}
