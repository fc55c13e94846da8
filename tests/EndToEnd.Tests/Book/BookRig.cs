using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using LsvStream.Domain.Settings;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Schemas;
using LsvStream.EndToEnd.Tests.Service;
using LsvStream.Host.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace LsvStream.EndToEnd.Tests.Book;

/// <summary>
/// The service over the wire, with a publisher that can be stopped apart from the other roles. The market is EURUSD
/// at 1.1 from <see cref="Monday"/>, when New York's cut is at 14:00 UTC.
/// </summary>
internal sealed class BookRig : IAsyncDisposable
{
    public static readonly DateTimeOffset Monday = new(2016, 3, 14, 8, 0, 0, TimeSpan.Zero);

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Dictionary<Role, WebApplication> roles = [];

    private BookRig(TestKafka kafka, LsvSettings settings)
    {
        Kafka = kafka;
        Settings = settings;
    }

    public TestKafka Kafka { get; }

    /// <summary>For the roles that start from now on.</summary>
    public LsvSettings Settings { get; set; }

    public WireClient Wire => Kafka.Wire;

    public static CancellationToken Cancel => TestContext.Current.CancellationToken;

    /// <summary>Unless <paramref name="adjust"/> says otherwise, days between ticks are no outage.</summary>
    public static async Task<BookRig> StartAsync(Func<LsvSettings, LsvSettings>? adjust = null)
    {
        var kafka = TestKafka.StartEmbedded();
        var settings = kafka.Settings with
        {
            Pricing = new(Paths: PricingSettings.MinPaths),
            Feed = new() { OutageMinutes = 1e5, DropAfterDays = 1e3, AheadSeconds = int.MaxValue },
            Http = new(RequestsPerSecond: 10_000),
        };
        var rig = new BookRig(kafka, adjust?.Invoke(settings) ?? settings);
        Role[] all = [Role.Ingest, Role.Calibrator, Role.Publisher];
        foreach (var role in all)
            await rig.StartAsync(role);
        return rig;
    }

    public async Task StartAsync(Role role, Action<IServiceCollection>? addServices = null) =>
        roles[role] = await Kafka.HostAsync(host => host with { Roles = [role], Settings = Settings }, addServices);

    public Task StopAsync(Role role)
    {
        var stopped = new TaskCompletionSource();
        roles[role].Lifetime.ApplicationStopped.Register(stopped.SetResult);
        roles[role].Lifetime.StopApplication();
        return stopped.Task;
    }

    /// <summary>Restarts the publisher, and waits until it has marked the trade again.</summary>
    public async Task<WireMessage> RestartAsync(string id, Func<Task>? meanwhile = null)
    {
        await StopAsync(Role.Publisher);
        var before = await MarkAsync(id);
        await (meanwhile?.Invoke() ?? Task.CompletedTask);
        await StartAsync(Role.Publisher);
        return await MarkAsync(id, mark => mark.Header("lsv-writer") != before.Header("lsv-writer"));
    }

    public async Task OpenMarketAsync()
    {
        await Wire.SendAsync([.. SmallMarket.Of("EURUSD").Select(quote => quote with { Time = Monday })]);
        await LatestAsync("models", "EURUSD");
    }

    public Task SendTickAsync(double hours, double rate) => Wire.SendAsync("quotes.fx", null, Tick(hours, rate));

    /// <summary>Sends ticks in one message, so that only the last is calibrated to, and waits for its model.</summary>
    public async Task<WireMessage> TickAsync(params (double Hours, double Rate)[] ticks)
    {
        var quotes = ticks.Select(tick => Tick(tick.Hours, tick.Rate));
        await Wire.SendAsync("quotes.fx", null, $"[{string.Join(',', quotes)}]");
        return await LatestAsync("models", "EURUSD", model => model.Number("spot") == ticks[^1].Rate);
    }

    /// <summary>
    /// Books a no-touch at 1.115 that pays a million in May, with <paramref name="terms"/> laid over it.
    /// </summary>
    public Task BookAsync(string id, string terms = "{}") => Wire.SendAsync("trades", id, Trade(id, terms));

    public static string Trade(string id, string terms = "{}")
    {
        var trade = JsonNode.Parse(SmallMarket.NoTouch(id, "EURUSD"))!.AsObject();
        trade["upper"] = 1.115;
        foreach (var (name, value) in JsonNode.Parse(terms)!.AsObject())
        {
            trade.Remove(name);
            if (value is not null)
                trade[name] = value.DeepClone();
        }
        return trade.ToJsonString();
    }

    public static string Control(string id, string type, string fields = "") =>
        $$"""{"id":"{{id}}","type":"{{type}}","pair":"EURUSD",{{fields}}"by":"desk","reason":"a test"}""";

    public Task VoidAsync(string id, double hours) =>
        Wire.SendAsync("controls", id, Control(id, "voidSpot", $"\"from\":\"{At(hours)}\",\"to\":\"{At(hours)}\","));

    public static string At(double hours) =>
        Monday.AddHours(hours).UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture);

    public Task<WireMessage> MarkAsync(string id, Func<WireMessage, bool>? test = null) =>
        LatestAsync("marks", id, test);

    public Task<WireMessage> StateAsync(string id, string state) => MarkAsync(id, mark => mark.Text("state") == state);

    /// <summary>Waits until the key's last message has a value that passes the test.</summary>
    public async Task<WireMessage> LatestAsync(string topic, string key, Func<WireMessage, bool>? test = null)
    {
        WireMessage? last = null;
        bool Passes()
        {
            last = Wire.Messages(topic).LastOrDefault(message => message.Key == key);
            return last?.Bytes is not null && test?.Invoke(last) != false;
        }
        await Eventually.TrueAsync(
            () => Task.FromResult(Passes()),
            () => $"{key} on {topic}, which is {(last?.Bytes is null ? "absent" : last.Json)}");
        return last!;
    }

    public Task<HttpResponseMessage> SendAsync(HttpMethod method, string path, string? json = null, string? key = null)
    {
        var request = new HttpRequestMessage(method, $"{roles[Role.Publisher].Urls.First()}/api/{path}")
        {
            Content = json is null ? null : new StringContent(json, null, "application/json"),
        };
        if (key is not null)
            request.Headers.Add("X-Control-Key", key);
        return http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Cancel);
    }

    /// <summary>Gets the route, or posts to it, and gives the JSON of the answer.</summary>
    public async Task<JsonElement> AskAsync(string path, string? json = null)
    {
        using var response = await SendAsync(json is null ? HttpMethod.Get : HttpMethod.Post, path, json);
        return JsonElement.Parse(await response.Content.ReadAsStringAsync(Cancel));
    }

    public void AssertConforms(string topic, string schema)
    {
        var messages = Wire.Messages(topic).Where(message => message.Bytes is not null).ToList();
        Assert.NotEmpty(messages);
        messages.ForEach(message => MessageSchemas.AssertConforms(schema, message.Json));
    }

    public ValueTask DisposeAsync()
    {
        http.Dispose();
        return Kafka.DisposeAsync();
    }

    private static string Tick(double hours, double rate) =>
        $$"""{"type":"fxSpot","time":"{{At(hours)}}","pair":"EURUSD","rate":{{rate}}}""";
}
