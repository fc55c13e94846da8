using LsvStream.Host.Cli;
using LsvStream.Host.Tests.Support;

namespace LsvStream.Host.Tests.Cli;

public sealed class LsvProgramTests
{
    [Theory]
    [InlineData("calibrat", "'calibrat'")]
    [InlineData("calibrate", "lsv calibrate --help")]
    [InlineData("calibrate a.csv --modle lv", "'--modle' is not a flag")]
    [InlineData("calibrate a.csv --model heston", "'heston' is not one of hybrid, lsv, lv")]
    [InlineData("calibrate a.csv --max-expiry soon", "--max-expiry: 'soon' is not a tenor")]
    [InlineData("calibrate a.csv --spot -1", "not a positive number")]
    [InlineData("calibrate a.csv --date 14/03/2025", "not a date")]
    [InlineData("calibrate a.csv --pair EURUSD --pair USDJPY", "--pair")]
    [InlineData("calibrate @absent.csv", "@absent.csv: There is no such file")]
    public async Task A_mistake_exits_with_2_and_one_plain_message(string line, string message)
    {
        var run = await Lsv.Run(line.Split(' '));

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error);
        Assert.DoesNotContain("   at ", run.Error);
    }

    [Fact]
    public async Task Help_lists_examples_and_is_what_no_arguments_give()
    {
        Assert.Contains(
            "Examples:\n  lsv samples", (await Lsv.Run("samples", "--help")).Succeeded().ReplaceLineEndings("\n"));
        Assert.Contains("lsv calibrate", (await Lsv.Run()).Succeeded());
    }

    [Fact]
    public async Task The_version_is_that_of_the_program() => Assert.Equal(
        typeof(LsvProgram).Assembly.GetName().Version!.ToString(3), (await Lsv.Run("--version")).Succeeded().Trim());

    [Fact]
    public void A_plain_table_lines_numbers_up_on_the_right_and_keeps_each_row_on_one_line() => Assert.Equal(
        ["Trade   Value", "a?[2J  -12.50", "b           -"],
        new TextTable("Trade", "Value").Add("a\u001b[2J", "-12.50").Add("b", "-").PlainLines());

    [Fact]
    public async Task Samples_are_written_out_but_not_over_a_changed_file()
    {
        using var folder = new ScratchFolder();
        (await Lsv.Run("samples", folder.Root)).Succeeded();
        Assert.Equal(
            File.ReadAllBytes(TestFiles.Sample("usdjpy-desk.xlsx")), File.ReadAllBytes(folder["usdjpy-desk.xlsx"]));
        var changed = folder.Write("eurusd-grid.csv", "mine");

        Assert.Equal(2, (await Lsv.Run("samples", folder.Root)).ExitCode);
        Assert.Equal("mine", File.ReadAllText(changed));
        (await Lsv.Run("samples", folder.Root, "--force")).Succeeded();
        Assert.StartsWith("EURUSD vols", File.ReadAllText(changed));
    }

    [Fact]
    public async Task What_convert_prints_reads_back_the_same()
    {
        using var folder = new ScratchFolder();
        var first = (await Lsv.Run("convert", TestFiles.Sample("usdjpy-desk.xlsx"),
            TestFiles.Sample("eurusd-trades.csv"))).Succeeded();

        Assert.Equal(1 + 50 + 18 + 4, first.Count(c => c == '\n'));
        Assert.Equal(first, (await Lsv.Run("convert", folder.Write("again.jsonl", first))).Succeeded());
    }

    [Fact]
    public void Writing_through_a_link_keeps_the_link_and_leaves_no_draft_behind()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link needs a privilege on Windows.");
        using var folder = new ScratchFolder();
        OutputFile.Write(folder["models/today.json"], "old"u8);
        OutputFile.Write(folder["models/today.json"], "older"u8);
        File.CreateSymbolicLink(folder["latest.json"], folder["models/today.json"]);

        OutputFile.Write(folder["latest.json"], "new"u8);

        Assert.Equal("new", File.ReadAllText(Assert.Single(Directory.GetFiles(folder["models"]))));
    }
}
