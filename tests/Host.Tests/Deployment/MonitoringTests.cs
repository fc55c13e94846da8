using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.RegularExpressions;
using LsvStream.Host.Cli;
using LsvStream.Host.Tests.Support;

namespace LsvStream.Host.Tests.Deployment;

public sealed partial class MonitoringTests
{
    private static readonly string Rules = Read("deploy/prometheus/alerts.yml");
    private static readonly string Dashboard = Read("deploy/grafana/dashboards/lsvstream.json");
    private static readonly string Manual = Read("docs/operations.md");

    [Fact]
    public async Task Promtool_accepts_the_configuration_and_the_alerts_pass_their_tests()
    {
        (await Tool.Run("promtool", ["check", "config", "deploy/prometheus/prometheus.yml"])).Succeeded();
        (await Tool.Run("promtool", ["test", "rules", "deploy/prometheus/alerts.test.yml"])).Succeeded();
    }

    [Fact]
    public async Task Every_query_of_the_dashboard_is_valid_PromQL()
    {
        using var folder = new ScratchFolder();
        var rules = JsonElement.Parse(Dashboard).GetProperty("panels").EnumerateArray()
            .SelectMany(panel => panel.GetProperty("targets").EnumerateArray())
            .Select((target, index) =>
                new
                {
                    record = $"query{index}",
                    expr = $"{target.GetProperty("expr")}".Replace("$__rate_interval", "1m")
                });

        var file = folder.Write(
            "queries.yml", JsonSerializer.Serialize(new { groups = new[] { new { name = "dashboard", rules } } }));

        Assert.Contains(
            $"{rules.Count()} rules found", (await Tool.Run("promtool", ["check", "rules", file])).Succeeded());
    }

    [Fact]
    public void Every_alert_has_a_test_and_a_section_of_the_manual() => Assert.All(Names(AlertName(), Rules), alert =>
    {
        Assert.Contains($"alertname: {alert}", Read("deploy/prometheus/alerts.test.yml"));
        Assert.Contains($"### {alert}", Manual);
    });

    [Fact]
    public async Task The_running_service_has_every_metric_that_is_named_and_the_manual_lists_them_all()
    {
        var page = await ScrapeDemo();

        var served = Names(ServedMetric(), page);
        var named = Names(MetricName(), Rules + Dashboard).Select(name => HistogramSuffix().Replace(name, ""));
        Assert.Empty(named.Except(served));
        Assert.Equal(served, Names(MetricName(), Manual));
        Assert.All(Names(LabelMatcher(), (Rules + Dashboard).Replace("\\\"", "\"")), matcher =>
            Assert.Contains(matcher, page));
    }

    /// <summary>The demo's metrics, once a model's have appeared.</summary>
    private static async Task<string> ScrapeDemo()
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        stop.CancelAfter(TimeSpan.FromMinutes(2));
        var url = $"http://127.0.0.1:{FreePort()}";
        using var log = new StringWriter();
        var demo = Task.Run(() =>
            LsvProgram.RunAsync(["demo", "--urls", url], TextWriter.Null, TextWriter.Synchronized(log), stop.Token));
        try
        {
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            while (true)
            {
                await Task.Delay(200, stop.Token);
                Assert.False(demo.IsCompleted, $"The demo ended: {log}");
                var page = "";
                await Record.ExceptionAsync(async () => page = await http.GetStringAsync($"{url}/metrics", stop.Token));
                if (page.Contains("lsv_fit_error_bp{"))
                    return page;
            }
        }
        finally
        {
            await stop.CancelAsync();
            await demo;
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static string Read(string path) => File.ReadAllText(Path.Combine(TestFiles.Root, path));

    private static List<string> Names(Regex pattern, string text)
    {
        List<string> names =
            [.. pattern.Matches(text).Select(match => match.Groups[1].Value).Distinct().Order(StringComparer.Ordinal)];
        Assert.NotEmpty(names);
        return names;
    }

    [GeneratedRegex(@"alert: (\w+)")]
    private static partial Regex AlertName();

    [GeneratedRegex(@"\b(lsv_[a-z_]+)")]
    private static partial Regex MetricName();

    [GeneratedRegex(@"# TYPE (lsv_\w+)")]
    private static partial Regex ServedMetric();

    [GeneratedRegex("_(bucket|sum|count)$")]
    private static partial Regex HistogramSuffix();

    [GeneratedRegex(@"(\w+=""\w+"")")]
    private static partial Regex LabelMatcher();
}
