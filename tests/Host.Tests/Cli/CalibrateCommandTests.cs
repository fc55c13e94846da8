using System.Text;
using LsvStream.Domain.Models;
using LsvStream.Host.Cli;
using LsvStream.Host.Tests.Support;

namespace LsvStream.Host.Tests.Cli;

public sealed class CalibrateCommandTests : IDisposable
{
    private static readonly string Grid = TestFiles.Sample("eurusd-grid.csv");
    private static readonly string Rates = TestFiles.Sample("eurusd-rates.csv");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("usdjpy-desk.xlsx", "USDJPY", 50)]
    [InlineData("eurusd-ore.txt", "EURUSD", 30)]
    public async Task A_sample_calibrates_as_it_stands(string sample, string pair, int options)
    {
        var table = (await Lsv.Run("calibrate", TestFiles.Sample(sample), "--out", folder["model.json"])).Succeeded();

        var model = ModelFile.Read(folder["model.json"]);
        Assert.Equal((pair, options, ModelStatus.Ok), ($"{model.Pair}", model.Fit.Quotes.Length, model.Status));
        Assert.Matches(@"\n1Y +[0-9.]+ +[0-9.]+ \([+-][0-9.]+\)", table);
        Assert.Contains($"Status ok: {options} options", table);
    }

    [Theory]
    [InlineData("ore_marketdata_20250210.csv", 75)]
    [InlineData("ore_market_20191230.txt", 36)]
    public async Task Real_ORE_files_calibrate(string file, int leastOptions)
    {
        var path = TestFiles.External($"markets/files/{file}");

        Assert.Contains("--pair", (await Lsv.Run("calibrate", path)).Error);
        (await Lsv.Run("calibrate", path, "--pair", "EURUSD", "--model", "lsv", "--out", folder["model.json"]))
            .Succeeded();
        Assert.InRange(ModelFile.Read(folder["model.json"]).Fit.Quotes.Length, leastOptions, 75);
    }

    [Fact]
    public async Task Flags_override_the_settings_file()
    {
        var config =
            folder.Write("settings.json", """{"pairs":{"EURUSD":{"maxExpiry":"2Y"}},"calibration":{"model":"lsv"}}""");

        var model = await Calibrate("model.json", "--config", config, "--model", "lv", "--max-expiry", "3M");

        Assert.Equal((0, null, "3M"), (model.Variance.Xi, model.Domestic.Cir, model.Fit.Quotes[^1].Tenor));
    }

    [Fact]
    public async Task A_warm_start_names_its_parent_and_an_unchanged_market_keeps_it()
    {
        var parent = await Calibrate("a.json", "--max-expiry", "6M");
        File.WriteAllText(folder["a.json"], File.ReadAllText(folder["a.json"]), Encoding.Unicode);

        var moved =
            await Calibrate("b.json", "--max-expiry", "6M", "--warm-start", folder["a.json"], "--spot", "1.088");
        var same = await Calibrate("c.json", "--max-expiry", "6M", "--warm-start", folder["a.json"]);

        Assert.Equal((ModelStart.Warm, parent.ModelId, 2, 1.088),
            (moved.Start, moved.Provenance!.ParentModelId, moved.Sequence, moved.Spot));
        Assert.Equal(parent.ModelId, same.ModelId);
        var otherPair =
            await Lsv.Run("calibrate", TestFiles.Sample("usdjpy-desk.xlsx"), "--warm-start", folder["a.json"]);
        Assert.Equal((2, true), (otherPair.ExitCode, otherPair.Error.Contains("is of EURUSD, not USDJPY")));
    }

    [Fact]
    public async Task Files_of_several_days_give_the_last_day_or_the_one_asked_for()
    {
        var later = folder.Write(
            "later.csv", File.ReadAllText(Grid).Replace("2025-03-14", "2025-03-17").Replace("1.0875", "1.1"));

        var last = await Calibrate("a.json", later, "--model", "lv", "--max-expiry", "1M");
        var asked = await Calibrate("b.json", later, "--model", "lv", "--max-expiry", "1M", "--until", "2025-03-14");

        Assert.Equal((new(2025, 3, 17), 1.1), (last.ValuationDate, last.Spot));
        Assert.Equal((new(2025, 3, 14), 1.0875), (asked.ValuationDate, asked.Spot));
    }

    [Fact]
    public async Task An_incomplete_market_exits_with_3_says_what_is_missing_and_leaves_the_old_model()
    {
        var old = folder.Write("model.json", "old");

        var run = await Lsv.Run("calibrate", Grid, "--out", old);

        Assert.Equal((3, "", "old"), (run.ExitCode, run.Output, File.ReadAllText(old)));
        Assert.Matches("error: .*(USD.*EUR|EUR.*USD).*(curve|deposit|rate)", run.Error);
    }

    [Fact]
    public async Task The_model_is_never_written_over_its_quotes()
    {
        var grid = folder.Write("grid.csv", File.ReadAllText(Grid));

        Assert.Equal(2, (await Lsv.Run("calibrate", grid, Rates, "--out", grid)).ExitCode);
        Assert.Equal(File.ReadAllText(Grid), File.ReadAllText(grid));
    }

    [Fact]
    public async Task A_misspelt_setting_is_named_with_its_file()
    {
        var run = await Lsv.Run("calibrate", Grid, Rates, "--config", folder.Write("s.json", """{"calibraton":{}}"""));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("s.json: calibraton is not a setting", run.Error);
    }

    private async Task<ModelDocument> Calibrate(string name, params string[] more)
    {
        (await Lsv.Run(["calibrate", Grid, Rates, .. more, "--out", folder[name]])).Succeeded();
        return ModelFile.Read(folder[name]);
    }
}
