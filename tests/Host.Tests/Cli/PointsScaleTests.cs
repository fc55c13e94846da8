using System.Text.Json;
using LsvStream.Host.Tests.Support;

namespace LsvStream.Host.Tests.Cli;

/// <summary>Points that are quoted in another unit than the pair's pip, from the file to the mark.</summary>
public sealed class PointsScaleTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("01-clp-points-in-pesos.csv", "USDCLP", "A pipSize of 1 would fit, and give 949.4.")]
    [InlineData("23-inr-points-in-paise.csv", "USDINR", "A pipSize of 0.01 would fit, and give 88.86.")]
    public async Task The_calibration_and_every_mark_name_the_pip_size_that_fits(string file, string pair, string fit)
    {
        var terms = $$""" "pair":"{{pair}}","notional":1000000,"strike":100,"expiry":"2025-09-12" """;
        var trades = folder.Write("trades.jsonl", $$"""
            {"id":"forward","product":"forward",{{terms}} }
            {"id":"call","product":"vanilla","optionType":"call",{{terms}} }
            """);

        var calibration = await Lsv.Run(
            "calibrate", TestFiles.Data($"files/{file}"), "--model", "lv", "--out", folder["model.json"]);
        var pricing = await Lsv.Run("price", folder["model.json"], trades, "--json");

        Assert.Contains(fit, calibration.Succeeded() + calibration.Error);
        var marks = pricing.Succeeded().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(2, marks.Length);
        Assert.All(marks, mark => Assert.Contains(
            JsonElement.Parse(mark).GetProperty("warnings").EnumerateArray(),
            warning => warning.GetProperty("code").GetString() == "pointsScale"
                && warning.GetProperty("message").GetString()!.EndsWith(fit, StringComparison.Ordinal)));
    }
}
