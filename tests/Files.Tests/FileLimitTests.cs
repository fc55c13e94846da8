namespace LsvStream.Files.Tests;

public sealed class FileLimitTests
{
    [Fact]
    public void A_huge_file_is_refused_unread()
    {
        var path = Path.GetTempFileName();
        using var file =
            new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 1, FileOptions.DeleteOnClose);
        file.SetLength(InputFiles.MaxBytes + 1L);

        Assert.Contains("larger than the limit of 64 MiB", Load.Path(path).Failure?.Message);
    }

    [Fact]
    public void A_stream_is_read_only_as_far_as_the_limit()
    {
        using var stream = new MemoryStream(new byte[1 << 20]);

        Assert.Null(SourceFile.ReadAtMost(stream, 1000));
        Assert.InRange(stream.Position, 1001, 100_000);
    }

    [Fact]
    public void Long_lines_wide_tables_and_deep_JSON_are_refused()
    {
        var emptyRows = string.Concat(Enumerable.Repeat(new string(',', 999) + "\n", 4001));

        Assert.Contains(
            "in:2: The line is longer", Load.Text("type,rate\n" + new string('9', 200_000)).Failure?.Message);
        Assert.Contains("more than 4,000,000 cells", Load.Text("type,rate\n" + emptyRows).Failure?.Message);
        Assert.Contains("more than 1024 columns", Load.Text("type,rate" + new string(',', 2000)).Failure?.Message);
        Assert.Contains(
            "20,000 rows", Load.Text(string.Concat(Enumerable.Repeat("type,rate\n", 20_001))).Failure?.Message);
        Assert.Contains("nested more than 16 deep", Load.Text(new string('[', 100_000)).Failure?.Message);
    }

    [Fact]
    public void What_is_not_a_file_of_text_is_named_for_what_it_is()
    {
        Assert.Contains("no such file", Load.Path(TestFiles.Sample("absent.csv")).Failure?.Message);
        Assert.Contains("folder", Load.Path(TestFiles.Root).Failure?.Message);
        Assert.Contains("empty", Load.Text("\uFEFF\n").Failure?.Message);
        Assert.Contains("compressed", Load.Bytes([0x1F, 0x8B, 8, 0, 0, 0, 0, 0]).Failure?.Message);
    }
}
