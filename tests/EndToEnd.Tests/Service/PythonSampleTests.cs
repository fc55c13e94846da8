using System.Diagnostics;
using System.Globalization;
using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Service;

public sealed class PythonSampleTests
{
    // Debian's own, which has Debian's packages whatever else is on the path.
    private const string Python = "/usr/bin/python3";

    [Fact]
    public async Task The_sample_subscribes_prices_and_plots()
    {
        Assert.SkipUnless(
            File.Exists(Python) && (await RunAsync("-c", "import confluent_kafka, matplotlib")).ExitCode == 0,
            "Python's confluent-kafka and matplotlib are not installed; .ci/install provides them.");
        await using var kafka = TestKafka.StartEmbedded();
        var service = kafka.Serve(null, "pairs__EURUSD__maxExpiry=1Y");
        await kafka.Wire.SendMarketAsync(TestFiles.Sample("synthetic-paper.jsonl"));
        await service.ReadyAsync();
        await Eventually.TrueAsync(
            async () => (await service.GetAsync("/api/pairs/EURUSD/model")).Status == 200, () => "a model");
        var picture = Path.Combine(Path.GetTempPath(), $"lsv-test-{Guid.NewGuid():N}.png");

        var (exitCode, output) = await RunAsync(
            Path.Combine(TestFiles.Root, "samples", "python", "subscriber.py"),
            kafka.Bootstrap, $"{await service.UrlAsync()}", "--models", "1", "--out", picture);

        Assert.True(exitCode == 0, output);
        var values = output.Split('\n')[0].Split(':')[1].Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture)).ToList();
        Assert.Equal(values.OrderDescending(), values);
        Assert.InRange(values[0], 80, 100);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(picture)[1..4]);
        File.Delete(picture);
    }

    private static async Task<(int ExitCode, string Output)> RunAsync(params string[] arguments)
    {
        var start =
            new ProcessStartInfo(Python, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["no_proxy"] = "127.0.0.1";
        using var python = Process.Start(start)!;
        var streams = await Task.WhenAll(python.StandardOutput.ReadToEndAsync(), python.StandardError.ReadToEndAsync());
        await python.WaitForExitAsync();
        return (python.ExitCode, string.Concat(streams));
    }
}
