using System.Globalization;

namespace LsvStream.EndToEnd.Tests.Fixtures;

/// <summary>An instance of the service, as its operator sees it over HTTP.</summary>
internal abstract class ServiceProbe
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    /// <summary>What it has logged so far.</summary>
    public abstract string Log { get; }

    public abstract Task<Uri> UrlAsync();

    /// <summary>Stops it as SIGTERM does, and waits for that.</summary>
    public abstract Task StopAsync();

    public async Task<HttpAnswer> GetAsync(string path)
    {
        using var response = await Http.GetAsync(new Uri(await UrlAsync(), path));
        return new((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async Task<bool> IsReadyAsync() => (await GetAsync("/health/ready")).Status == 200;

    public Task ReadyAsync() => Eventually.TrueAsync(IsReadyAsync, () => $"readiness:\n{Log}");

    /// <summary>Every series of <c>/metrics</c>, by its name with its labels.</summary>
    public async Task<Dictionary<string, double>> MetricsAsync() => (await GetAsync("/metrics")).Body
        .Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Where(line => line[0] != '#')
        .ToDictionary(
            line => line[..line.LastIndexOf(' ')],
            line => double.Parse(line[line.LastIndexOf(' ')..], CultureInfo.InvariantCulture));

    /// <summary>Waits until the series exists and passes the test.</summary>
    public Task MetricAsync(string series, Func<double, bool> test) => Eventually.TrueAsync(
        async () => (await MetricsAsync()).TryGetValue(series, out var value) && test(value),
        () => $"{series}:\n{Log}");

    public async Task<bool> HasAlarmAsync(string kind, string subject) =>
        (await MetricsAsync()).ContainsKey($"lsv_alarm{{kind=\"{kind}\",subject=\"{subject}\"}}");

    public Task AlarmAsync(string kind, string subject = "") =>
        Eventually.TrueAsync(() => HasAlarmAsync(kind, subject), () => $"the alarm {kind} of {subject}:\n{Log}");

    /// <summary>Waits until no alarm stands.</summary>
    public Task HealthyAsync() =>
        Eventually.TrueAsync(async () => (await GetAsync("/health")).Status == 200, () => $"health:\n{Log}");
}

internal sealed record HttpAnswer(int Status, string Body);
