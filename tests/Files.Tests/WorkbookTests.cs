using System.IO.Compression;
using ClosedXML.Excel;

namespace LsvStream.Files.Tests;

public sealed class WorkbookTests
{
    [Fact]
    public void Every_visible_sheet_is_read_with_its_dates_and_percent_formats()
    {
        var read = Load.Bytes(Saved(book =>
        {
            book.AddWorksheet("Read me").Cell("A1").Value = "Some notes";
            var vols = book.AddWorksheet("EURUSD");
            vols.Cell("B2").InsertData(
                new object[][] { ["Date", "Tenor", "ATM", "25RR"], [new DateTime(2025, 3, 14), "1Y", 0.085, -0.55] });
            vols.Cell("D3").Style.NumberFormat.Format = "0.00%";
            vols.Cell("E2").Value = "25RR (%)";
            vols.Cell("E3").Style.NumberFormat.Format = "0.00\"%\"";
            vols.CopyTo("Old GBPUSD").Hide();
        }));

        Assert.Equal(["EURUSD 1Y ATM 0.085", "EURUSD 1Y 25RR -0.0055"], read.Prices());
        Assert.All(read.Value.Quotes, quote => Assert.Equal(new(2025, 3, 14, 16, 0, 0, TimeSpan.Zero), quote.Time));
        Assert.Contains("in, sheet 'Old GBPUSD': Ignored, since it is hidden.", read.Value.Notes);
    }

    [Fact]
    public void A_named_sheet_is_read_alone_even_if_hidden_and_a_wrong_name_lists_the_sheets()
    {
        var content = Saved(book =>
        {
            book.AddWorksheet("Today").Cell("A1").InsertData(new object[][] { ["Tenor", "ATM"], ["1Y", 8] });
            book.AddWorksheet("Close").Hide().Cell("A1").InsertData(new object[][] { ["Tenor", "ATM"], ["1Y", 9] });
        });

        Assert.Equal(["EURUSD 1Y ATM 0.09"], Load.Bytes(content, Load.EurUsd with { Sheets = ["close"] }).Prices());
        Assert.Contains(
            "no sheet 'Open'. The sheets are 'Today', 'Close'",
            Load.Bytes(content, Load.EurUsd with { Sheets = ["Open"] }).Failure?.Message);
    }

    [Fact]
    public void An_error_cell_is_not_taken_for_an_empty_one()
    {
        var read = Load.Bytes(Saved(book =>
        {
            var sheet = book.AddWorksheet("Book");
            sheet.Cell("A1").InsertData(new object[][]
            {
                ["id", "pair", "product", "notional", "expiry", "upper", "lower"],
                ["a", "EURUSD", "noTouch", 1, new DateTime(2026, 3, 18), 1.3],
            });
            sheet.Cell("G2").Value = XLError.CellReference;
        }));

        Assert.Equal("in, sheet 'Book', row 2: In column 'lower', '#REF!' is not a number.", read.Failure?.Message);
    }

    [Fact]
    public void A_cell_in_the_far_corner_is_refused_before_the_sheet_is_walked() => Assert.Contains(
        "more than 4,000,000 cells",
        Load.Bytes(Saved(book => book.AddWorksheet().Cell(200_000, 16_000).Value = 1)).Failure?.Message);

    [Fact]
    public void A_zip_bomb_is_refused_before_it_is_unpacked()
    {
        using var bomb = new MemoryStream();
        using (var archive = new ZipArchive(bomb, ZipArchiveMode.Create))
        using (var part = archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open())
            part.Write(new byte[65 << 20]);

        Assert.Contains("unpacks to more than the limit", Load.Bytes(bomb.ToArray()).Failure?.Message);
    }

    [Fact]
    public void Old_and_damaged_workbooks_are_named_as_such()
    {
        Assert.Contains("old .xls", Load.Bytes([0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1]).Failure?.Message);
        Assert.Contains(
            "damaged", Load.Bytes(File.ReadAllBytes(TestFiles.Sample("usdjpy-desk.xlsx"))[..900]).Failure?.Message);
    }

    private static byte[] Saved(Action<XLWorkbook> fill)
    {
        using var book = new XLWorkbook();
        fill(book);
        using var file = new MemoryStream();
        book.SaveAs(file);
        return file.ToArray();
    }
}
