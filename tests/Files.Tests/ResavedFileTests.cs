using System.Text;

namespace LsvStream.Files.Tests;

/// <summary>The samples, saved again as other programs and countries would.</summary>
public sealed class ResavedFileTests
{
    private static readonly string[] Tables = ["eurusd-grid.csv", "eurusd-rates.csv", "eurusd-trades.csv"];

    public static MatrixTheoryData<string, string> TableLayouts => new(Tables, Resaved.Layouts.Keys);

    public static MatrixTheoryData<string, string> Encodings =>
        new([.. Tables, "eurusd-ore.txt", "synthetic-paper.jsonl"], Resaved.Encodings);

    [Theory]
    [MemberData(nameof(TableLayouts))]
    public void Another_layout_gives_the_same_result(string sample, string layout) =>
        Assert.Equal(Load.Text(Read(sample)).Json(), Load.Text(Resaved.Layouts[layout](Read(sample))).Json());

    [Theory]
    [MemberData(nameof(Encodings))]
    public void Another_encoding_with_Windows_line_ends_gives_the_same_result(string sample, string name)
    {
        var resaved = Load.Bytes(Resaved.OnWindows(Read(sample), name));

        Assert.Equal(Load.Text(Read(sample)).Json(), resaved.Json());
    }

    [Theory]
    [InlineData("eurusd-grid.csv")]
    [InlineData("eurusd-rates.csv")]
    [InlineData("eurusd-ore.txt")]
    public void Letter_case_makes_no_difference(string sample) =>
        Assert.Equal(
            Load.Text(Read(sample).ToUpperInvariant()).Json(), Load.Text(Read(sample).ToLowerInvariant()).Json());

    [Fact]
    public void A_legacy_code_page_is_harmless_in_a_title_but_is_not_guessed_in_an_id()
    {
        var grid = Read("eurusd-grid.csv");

        Assert.Equal(Load.Text(grid).Json(), Load.Bytes(Encoding.Latin1.GetBytes($"Zürich\n{grid}")).Json());
        Assert.Contains("UTF-8",
            Load.Bytes(Encoding.Latin1.GetBytes(Read("eurusd-trades.csv")
                .Replace("call-1y", "Zürich"))).Failure?.Message);
    }

    private static string Read(string sample) => File.ReadAllText(TestFiles.Sample(sample));
}
