using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Diagnostics;
using LsvStream.Domain.Quotes;
using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.LoadTests;

/// <summary>A model's arrival at the client, stamped before anything is parsed.</summary>
internal sealed record Arrival(long Timestamp, WireMessage Model);

/// <summary>The broker and the service with default settings, and a client that follows the models.</summary>
internal sealed class Rig : IDisposable
{
    private readonly LsvProcess broker;
    private readonly ConcurrentDictionary<string, Arrival> latest = [];

    private Rig(LsvProcess broker, string bootstrap)
    {
        this.broker = broker;
        Bootstrap = bootstrap;
        Wire = new(bootstrap);
        Service = StartService();
        Wire.Follow("models", model =>
        {
            var arrival = latest[model.Key!] = new(Stopwatch.GetTimestamp(), model);
            Arrived?.Invoke(arrival);
            lock (latest)
                Monitor.PulseAll(latest);
        });
    }

    public event Action<Arrival>? Arrived;

    public string Bootstrap { get; }

    public WireClient Wire { get; }

    public LsvProcess Service { get; private set; }

    public static async Task<Rig> StartAsync()
    {
        var broker = new LsvProcess(["broker", "--port", "0"]);
        var rig = new Rig(broker, await broker.BootstrapAsync());
        await rig.Service.ReadyAsync();
        return rig;
    }

    public Task SendAsync(IEnumerable<Quote> quotes) =>
        Wire.SendBytesAsync("quotes.fx", "any", QuoteJson.Serialize(quotes.ToImmutableArray()));

    /// <summary>Blocks until the pair has a model that arrived after <paramref name="timestamp"/>.</summary>
    public Arrival ModelAfter(string pair, long timestamp)
    {
        lock (latest)
        {
            while (!(Latest(pair)?.Timestamp > timestamp))
            {
                if (!Monitor.Wait(latest, TimeSpan.FromMinutes(2)))
                    throw new TimeoutException($"No model of {pair} came:\n{Service.Log}");
            }
            return latest[pair];
        }
    }

    public Arrival? Latest(string pair) => latest.GetValueOrDefault(pair);

    public void KillAndReplaceService()
    {
        Service.Dispose();
        Service = StartService();
    }

    public void Dispose()
    {
        Service.Dispose();
        Wire.Dispose();
        broker.Dispose();
    }

    private LsvProcess StartService() => new(["run", "--bootstrap", Bootstrap, "--urls", "http://127.0.0.1:0"]);
}
