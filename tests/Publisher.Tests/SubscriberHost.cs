using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.EmbeddedBroker;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;
using LsvStream.Publisher.Api;
using LsvStream.Publisher.Marking;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace LsvStream.Publisher.Tests;

/// <summary>A publisher with its API and bus, in this process, on a broker and a port of its own.</summary>
internal sealed class SubscriberHost : IAsyncDisposable, ILoggerProvider, ILogger
{
    private readonly LoopbackBroker broker = new(new());
    private readonly ConcurrentQueue<string> lines = [];

    private SubscriberHost(LsvSettings settings, string url, IMarketShocker? shocker)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.WebHost.UseUrls(url);
        builder.Logging.ClearProviders().AddProvider(this).SetMinimumLevel(LogLevel.Debug);
        builder.Services.AddMessaging(broker.Bootstrap, settings).AddPublisher().AddSubscribers(settings);
        if (shocker is not null)
            builder.Services.AddSingleton(shocker);
        App = builder.Build();
        App.MapGet("/health/live", () => "up").ExcludeFromDescription();
        App.MapSubscribers();
    }

    public WebApplication App { get; }

    public HttpClient Http { get; } = new();

    public string Log => string.Join('\n', lines);

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public static async Task<SubscriberHost> StartAsync(
        LsvSettings? settings = null, string url = "http://127.0.0.1:0", IMarketShocker? shocker = null)
    {
        var host = new SubscriberHost(settings ?? new(), url, shocker);
        await host.ListenAsync();
        await host.ReadyAsync();
        return host;
    }

    /// <summary>Starts with the broker down, until <see cref="RestoreBrokerAsync"/>.</summary>
    public static async Task<SubscriberHost> StartWithoutBrokerAsync()
    {
        var host = new SubscriberHost(new(), "http://127.0.0.1:0", null);
        host.broker.SetDown(1, true);
        await host.ListenAsync();
        return host;
    }

    /// <summary>Black–Scholes at 10% vol and zero rates, from a spot of 1.</summary>
    public static ModelDocument FlatModel(string pairName, long sequence)
    {
        var pair = CurrencyPair.Parse(pairName).Value;
        return new()
        {
            Pair = pair,
            ModelId = $"{pair}-{sequence}",
            Sequence = sequence,
            AsOf = new(2021, 3, 1, 12, 0, 0, TimeSpan.Zero),
            ValuationDate = new(2021, 3, 1),
            SpotDate = new(2021, 3, 3),
            Spot = 1,
            Domestic = new(new([1], [1]), Currency: pair.Domestic),
            Foreign = new(new([1], [1]), Currency: pair.Foreign),
            Variance = HestonParameters.Constant,
            Leverage = new(LeverageInterpolation.Linear, [new(0, [1], [0.1])]),
        };
    }

    /// <summary>A one-year call at the money, worth <see cref="CallValue"/> on <see cref="FlatModel"/>.</summary>
    public static string Call(string id, string pair = "EURUSD") => JsonSerializer.Serialize(new
    {
        id,
        pair,
        product = "vanilla",
        optionType = "call",
        strike = 1,
        expiry = "2022-03-01",
        notional = 1e6,
    });

    /// <summary>A million times 2N(0.05) − 1.</summary>
    public static double CallValue => 39_877.6;

    public T Get<T>()
        where T : notnull => App.Services.GetRequiredService<T>();

    public Task RestoreBrokerAsync()
    {
        broker.SetDown(1, false);
        return ReadyAsync();
    }

    public async Task PublishAsync(ModelDocument model)
    {
        await WriteAsync(Topics.Models, model.Pair.ToString(), ModelJson.Serialize(model));
        await Eventually.TrueAsync(
            () => Get<ServedTables>().Models.Find(model.Pair.ToString())?.Sequence >= model.Sequence, "the model");
    }

    public async Task BookAsync(string id, string pair = "EURUSD")
    {
        await WriteAsync(Topics.Trades, id, Encoding.UTF8.GetBytes(Call(id, pair)));
        await Eventually.TrueAsync(() => Get<ServedTables>().Marks.Find(id) is not null, $"a mark of {id}");
    }

    public Task WriteAsync(Topic topic, string key, byte[]? value) =>
        Get<TopicWriter>().WriteAsync(topic, key, value, null, Cancel);

    public Task<HttpResponseMessage> GetAsync(string path, params (string Name, string Value)[] headers) =>
        SendAsync(new(HttpMethod.Get, path), headers);

    public Task<HttpResponseMessage> PostAsync(
        string path, string json, params (string Name, string Value)[] headers) =>
        SendAsync(new(HttpMethod.Post, path) { Content = new StringContent(json, null, "application/json") }, headers);

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await App.StopAsync(CancellationToken.None);
        await App.DisposeAsync();
        broker.Dispose();
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception,
        Func<TState, Exception?, string> formatter) =>
        lines.Enqueue($"{logLevel}: {formatter(state, exception)} {exception}");

    void IDisposable.Dispose()
    {
    }

    private async Task ListenAsync()
    {
        await App.StartAsync(Cancel);
        Http.BaseAddress = new($"http://127.0.0.1:{new Uri(App.Urls.Single()).Port}");
    }

    private Task ReadyAsync() => Eventually.TrueAsync(
        () => Get<Readiness>().Pending.Count == 0, "the publisher to be ready");

    private Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, (string Name, string Value)[] headers)
    {
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        return Http.SendAsync(request, Cancel);
    }
}
