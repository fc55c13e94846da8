using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using LsvStream.Domain.Primitives;

namespace LsvStream.Files.Tables;

/// <summary>Reads the visible sheets of an xlsx workbook.</summary>
internal static class Workbook
{
    private const int MaxUnpackedBytes = 64 << 20;
    private const int MaxParts = 1000;

    // ExcelDataReader asks for a legacy code page even to open an xlsx file.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private static ReadOnlySpan<byte> ZipSignature => "PK\x03\x04"u8;

    private static ReadOnlySpan<byte> LegacySignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static bool Recognises(ReadOnlySpan<byte> content) =>
        content.StartsWith(ZipSignature) || content.StartsWith(LegacySignature);

    public static List<Sheet> Read(string name, byte[] content, InputCollector input)
    {
        var file = new Place(name);
        if (content.AsSpan().StartsWith(LegacySignature))
            throw file.Error(
                "This is an old .xls workbook, or one with a password. Save it as a plain .xlsx or as CSV.");
        try
        {
            CheckUnpackedSize(file, content);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(WithErrorsAsText(content));
            var chosen = ChosenSheets(reader, input);
            List<Sheet> sheets = [];
            var cellCount = 0L;
            do
            {
                var place = file with { Sheet = reader.Name };
                if (chosen.Count > 0 && !chosen.Contains(reader.Name))
                    continue;
                // One stray cell in a far corner makes a tiny file span billions of empty ones.
                cellCount += (long)reader.RowCount * Math.Max(1, reader.FieldCount);
                if (cellCount > Sheet.MaxCells || sheets.Count > MaxParts)
                    throw place.Error(Sheet.TooManyCells);
                if (chosen.Count == 0 && reader.VisibleState is "hidden" or "veryhidden")
                    input.Note(place, "Ignored, since it is hidden.");
                else
                    sheets.Add(ReadSheet(reader, place));
            }
            while (reader.NextResult());
            return sheets;
        }
        // The library meets a damaged workbook with whatever exception its parsing happens to hit.
        catch (Exception error) when (error is not FailureException)
        {
            throw file.Error($"This is not an xlsx workbook, or it is damaged: {UserText.Quote(error.Message, 120)}.");
        }
    }

    /// <summary>Those of this workbook that the user named.</summary>
    private static List<string> ChosenSheets(IExcelDataReader reader, InputCollector input)
    {
        if (input.Hints.Sheets.Count == 0)
            return [];
        List<string> names = [];
        do
            names.Add(reader.Name);
        while (reader.NextResult());
        reader.Reset();
        input.SheetsSeen.AddRange(names);
        return names.FindAll(name => input.Hints.Sheets.Contains(name, StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>The declared sizes can be trusted, because <see cref="ZipArchive"/> never unpacks past them.</summary>
    private static void CheckUnpackedSize(Place file, byte[] content)
    {
        using var archive = new ZipArchive(new MemoryStream(content));
        if (archive.Entries.Count > MaxParts
            || archive.Entries.Sum(part => (double)(ulong)part.Length) > MaxUnpackedBytes)
            throw file.Error(
                $"The workbook unpacks to more than the limit of {MaxUnpackedBytes >> 20} MiB or {MaxParts} parts.");
    }

    /// <summary>
    /// ExcelDataReader reads a cell such as <c>#REF!</c> as empty, which would silently drop an optional term, so each
    /// error cell is marked as text first.
    /// </summary>
    private static MemoryStream WithErrorsAsText(byte[] content)
    {
        var copy = new MemoryStream();
        using (var original = new ZipArchive(new MemoryStream(content)))
        using (var patched = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var part in original.Entries)
            {
                // Latin-1 maps bytes to characters one to one, so everything else is left as it was.
                using var source =
                    new StreamReader(part.Open(), Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
                using var target = patched.CreateEntry(part.FullName, CompressionLevel.NoCompression).Open();
                target.Write(Encoding.Latin1.GetBytes(source.ReadToEnd().Replace(" t=\"e\"", " t=\"str\"")));
            }
        }
        copy.Position = 0;
        return copy;
    }

    private static Sheet ReadSheet(IExcelDataReader reader, Place place)
    {
        var rows = new List<Row>();
        for (var line = 1; line <= reader.RowCount && reader.Read(); line++)
        {
            var cells = Enumerable.Range(0, reader.FieldCount).Select(column => ReadCell(reader, column));
            var row = new Row(place with { Line = line }, [.. cells]);
            if (row.Filled.Any())
                rows.Add(row);
        }
        return new(place, rows);
    }

    private static Cell ReadCell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        double number => new($"{number}", number, IsPercentFormat(reader.GetNumberFormatString(column))),
        DateTime { Year: <= 1904 } clock => new($"{clock.AddMilliseconds(500):HH:mm:ss}", clock),
        DateTime date => new(date.TimeOfDay == TimeSpan.Zero ? $"{date:yyyy-MM-dd}" : $"{date:s}", date),
        var other => new(Convert.ToString(other, CultureInfo.InvariantCulture)?.Trim() ?? ""),
    };

    /// <summary>A % that is quoted or escaped in the format is only a label, and does not scale the number.</summary>
    private static bool IsPercentFormat(string? format) =>
        format?.Replace("\\%", "").Split('"').Where((_, part) => int.IsEvenInteger(part))
            .Any(part => part.Contains('%')) == true;
}
