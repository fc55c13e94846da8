using System.Text.Json;
using LsvStream.Host.Tests.Support;

namespace LsvStream.Host.Tests.Cli;

public sealed class PricingCommandTests : IDisposable
{
    private const string Expired =
        """{"id":"old","pair":"EURUSD","product":"vanilla","expiry":"2016-03-01","""
        + """ "optionType":"call","strike":1.1,"notional":1000000}""";

    private static readonly string Book = Path.Combine(TestFiles.Root, "samples", "trades.jsonl");
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Price_gives_one_mark_a_line_and_a_missing_fixing_fails_only_its_trade()
    {
        var run = await Lsv.Run(
            "price", await ModelAsync(), Book, folder.Write("old.jsonl", Expired), "--json", "--paths", "4096");

        var marks = Lines(run.Succeeded());
        Assert.Equal(File.ReadLines(Book).Count() + 1, marks.Count);
        Assert.All(marks[..^1], mark => Assert.True(mark.GetProperty("value").GetDouble() != 0));
        Assert.Equal("missingData", marks[^1].GetProperty("error").GetProperty("kind").GetString());
        Assert.Contains("error: 'old': The EURUSD fixing of 2016-03-01 is missing", run.Error);
        Assert.Contains("after the model's last expiry", run.Error);
    }

    [Fact]
    public async Task Price_takes_fixings_from_the_files_and_fails_when_nothing_can_be_valued()
    {
        var model = await ModelAsync();
        var trade = folder.Write("old.jsonl", Expired);
        var fixing =
            folder.Write("fixing.jsonl", """{"type":"fxFixing","pair":"EURUSD","date":"2016-03-01","rate":1.125}""");

        Assert.Matches(
            @"\nold +vanilla +expired +25,000 +USD +0 ", (await Lsv.Run("price", model, trade, fixing)).Succeeded());
        Assert.Equal(2, (await Lsv.Run("price", model, trade)).ExitCode);
        Assert.Contains("no trade", (await Lsv.Run("price", model, fixing)).Error);
    }

    [Fact]
    public async Task Risk_prints_three_tables_or_one_object_a_trade()
    {
        var model = await ModelAsync();
        var trade = folder.Write("call.jsonl", Expired.Replace("2016-03-01", "2016-04-18"));

        var tables = (await Lsv.Run("risk", model, trade, "--paths", "4096")).Succeeded();
        var risk = Assert.Single(Lines((await Lsv.Run("risk", model, trade, "--paths", "4096", "--json")).Succeeded()));

        Assert.Matches(@"(?s)Local vol +LSV +Hybrid.*3W +1M +Total.*USD +EUR", tables);
        Assert.Equal("old", risk.GetProperty("mark").GetProperty("tradeId").GetString());
        Assert.True(risk.GetProperty("vega").EnumerateArray().Sum(vega => vega.GetProperty("value").GetDouble()) > 500);
    }

    private static List<JsonElement> Lines(string output) =>
        [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    private async Task<string> ModelAsync()
    {
        var market = TestFiles.Sample("synthetic-paper.jsonl");
        (await Lsv.Run("calibrate", market, "--max-expiry", "1M", "--out", folder["model.json"])).Succeeded();
        return folder["model.json"];
    }
}
