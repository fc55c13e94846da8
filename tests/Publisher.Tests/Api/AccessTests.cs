using System.Net;
using System.Text;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Publisher.Api.Access;

namespace LsvStream.Publisher.Tests.Api;

[Collection<SharedPublisher>]
public sealed class AccessTests(ServedPairs fixture) : IDisposable
{
    private const string Key = "a-key-only-for-this-test";
    private const string EveryInterface = "http://0.0.0.0:0";

    private static readonly string[] Guarded =
        ["/", "page/live.js", "page/state", "api/pairs", "api/unknown", "openapi/v1.json"];

    private readonly string keyFile = Path.GetTempFileName();

    public void Dispose() => File.Delete(keyFile);

    [Fact]
    public async Task Beyond_loopback_with_no_key_only_the_probes_answer()
    {
        await using var host = await SubscriberHost.StartAsync(url: EveryInterface);
        foreach (var path in Guarded)
            await host.GetAsync(path).IsProblemAsync(HttpStatusCode.Forbidden, "LSV_API_KEY");
        await host.GetAsync("health/live").HasStatusAsync(HttpStatusCode.OK);
        Assert.Contains("Warning: The service listens beyond loopback", host.Log, StringComparison.Ordinal);
    }

    [Fact]
    public async Task With_a_key_every_route_needs_it_and_it_is_never_logged()
    {
        File.WriteAllText(keyFile, Key + "\n");
        await using var host =
            await SubscriberHost.StartAsync(new() { Http = new(keyFile, AllowAnonymous: true) }, EveryInterface);
        foreach (var path in Guarded)
            await host.GetAsync(path).IsProblemAsync(HttpStatusCode.Unauthorized, "Bearer");
        await host.PostAsync("api/price", "{}").HasStatusAsync(HttpStatusCode.Unauthorized);
        await host.GetAsync("api/pairs", ("Authorization", $"Bearer {Key}x"))
            .HasStatusAsync(HttpStatusCode.Unauthorized);
        await host.GetAsync("api/pairs", ("Authorization", $"Bearer {Key}"), ("Host", "lsv.example"))
            .HasStatusAsync(HttpStatusCode.OK);
        await host.GetAsync("health/live").HasStatusAsync(HttpStatusCode.OK);

        // As a browser does: answer the challenge with a user name and password.
        using var browser =
            new HttpClient(new HttpClientHandler { Credentials = new NetworkCredential("anyone", Key) });
        await browser.GetAsync(host.Http.BaseAddress, TestContext.Current.CancellationToken)
            .HasStatusAsync(HttpStatusCode.OK);
        Assert.DoesNotContain(Key, host.Log, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Allowing_anonymous_use_opens_the_routes_but_keeps_the_rate_limit()
    {
        var settings = new HttpSettings(AllowAnonymous: true, RequestsPerSecond: 1);
        await using var host = await SubscriberHost.StartAsync(new() { Http = settings }, EveryInterface);
        await host.GetAsync("api/pairs", ("Host", "lsv.example")).HasStatusAsync(HttpStatusCode.OK);

        var answers = await Task.WhenAll(Enumerable.Range(0, 120).Select(_ => host.GetAsync("api/pairs")));
        var refused = Array.Find(answers, answer => !answer.IsSuccessStatusCode)!;
        Assert.Equal(TimeSpan.FromSeconds(1), refused.Headers.RetryAfter?.Delta);
        await Task.FromResult(refused).IsProblemAsync(HttpStatusCode.TooManyRequests, "requests a second");
        await host.GetAsync("health/live").HasStatusAsync(HttpStatusCode.OK);
    }

    [Theory]
    [InlineData("localhost:8080", HttpStatusCode.OK)]
    [InlineData("[::1]:8080", HttpStatusCode.OK)]
    [InlineData("site.example", HttpStatusCode.Forbidden)]
    [InlineData("localhost.site.example", HttpStatusCode.Forbidden)]
    public Task On_loopback_with_no_key_the_host_name_must_be_local(string name, HttpStatusCode status) =>
        fixture.Host.GetAsync("api/pairs", ("Host", name)).HasStatusAsync(status);

    [Theory]
    [InlineData("Sec-Fetch-Site", "same-origin", HttpStatusCode.OK)]
    [InlineData("Sec-Fetch-Site", "same-site", HttpStatusCode.Forbidden)]
    [InlineData("Sec-Fetch-Site", "cross-site", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://localhost:8080", HttpStatusCode.OK)]
    [InlineData("Origin", "http://localhost:8081", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "null", HttpStatusCode.Forbidden)]
    public Task Only_our_own_page_may_post(string header, string value, HttpStatusCode status) =>
        fixture.Host.PostAsync("api/price", SubscriberHost.Call("t"), (header, value), ("Host", "localhost:8080"))
            .HasStatusAsync(status);

    [Theory]
    [InlineData("Bearer " + Key, true)]
    [InlineData("bearer " + Key, true)]
    [InlineData("Digest " + Key, false)]
    [InlineData("Basic " + Key, false)]
    [InlineData("Bearer", false)]
    [InlineData(Key, false)]
    [InlineData(null, false)]
    public void The_key_must_come_under_a_known_scheme(string? header, bool accepted) =>
        Assert.Equal(accepted, ApiKey.Load(new(), Key).Value!.IsIn(header));

    [Fact]
    public void The_environment_wins_over_the_file()
    {
        File.WriteAllText(keyFile, "another-key-for-this-test");
        var key = ApiKey.Load(new(keyFile), Key).Value!;
        Assert.True(key.IsIn($"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($":{Key}"))}"));
        Assert.False(key.IsIn("Bearer another-key-for-this-test"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("too-short")]
    [InlineData("long enough but with spaces")]
    public void A_weak_key_stops_the_start_without_being_repeated(string key)
    {
        File.WriteAllText(keyFile, key);
        Assert.Equal(
            Failure.BadInput(
                $"The key in http.apiKeyFile '{keyFile}' must be 16 to 1024 ASCII characters with no spaces."),
            ApiKey.Load(new(keyFile), null).Failure);
    }

    [Fact]
    public void A_missing_key_file_stops_the_start() => Assert.StartsWith(
        "Cannot read http.apiKeyFile",
        ApiKey.Load(new(keyFile + ".absent"), null).Failure?.Message,
        StringComparison.Ordinal);
}
