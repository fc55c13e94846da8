using System.Diagnostics;
using System.Text.Json;
using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Service;

public sealed class KcatTests
{
    [Fact]
    public async Task Kcat_alone_sends_quotes_and_a_trade_and_reads_a_model_a_mark_and_a_reject()
    {
        var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        Assert.SkipUnless(folders.Any(folder => File.Exists(Path.Combine(folder, "kcat"))), "kcat is not installed.");
        using var broker = new LsvProcess(["broker", "--port", "0"]);
        var bootstrap = await broker.BootstrapAsync();
        var lines = File.ReadLines(TestFiles.Sample("synthetic-paper.jsonl")).ToLookup(line =>
            line.Contains("\"fx", StringComparison.Ordinal)
                ? "fx"
                : line.Contains("\"cap", StringComparison.Ordinal) ? "caps" : "deposits");
        foreach (var topic in lines)
            await KcatAsync(bootstrap, $"-P -t lsv.quotes.{topic.Key}", topic);

        using var service = new LsvProcess(["run", "--bootstrap", bootstrap, "--urls", "http://127.0.0.1:0"]);

        var model = await ReadAsync("models");
        await KcatAsync(
            bootstrap, "-P -t lsv.trades -K |", "nt|" + SmallMarket.NoTouch("nt", "EURUSD"), """bad|{"id":"bad"}""");
        var mark = await ReadAsync("marks");
        var reject = await ReadAsync("rejects");
        Assert.Equal(("ok", 50),
            (model.GetProperty("status").GetString(), model.GetProperty("fit").GetProperty("quotes").GetArrayLength()));
        Assert.Equal(model.GetProperty("modelId").GetString(), mark.GetProperty("modelId").GetString());
        Assert.InRange(mark.GetProperty("value").GetDouble(), 800_000, 950_000);
        Assert.Equal(("lsv.trades", """{"id":"bad"}"""),
            (reject.GetProperty("topic").GetString(), reject.GetProperty("payload").GetString()));

        async Task<JsonElement> ReadAsync(string topic) =>
            JsonSerializer.Deserialize<JsonElement>(await KcatAsync(bootstrap, $"-C -q -c 1 -t lsv.{topic}"));
    }

    private static async Task<string> KcatAsync(string bootstrap, string arguments, params IEnumerable<string> input)
    {
        using var kcat = Process.Start(
            new ProcessStartInfo("kcat", $"-b {bootstrap} {arguments}")
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true
            })!;
        try
        {
            await kcat.StandardInput.WriteAsync(string.Join('\n', input));
            kcat.StandardInput.Close();
            var output = kcat.StandardOutput.ReadToEndAsync();
            await Eventually.TrueAsync(() => kcat.HasExited, $"kcat {arguments}");
            Assert.Equal(0, kcat.ExitCode);
            return await output;
        }
        finally
        {
            kcat.Kill();
        }
    }
}
