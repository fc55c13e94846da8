using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Messaging;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.Rejects;
using LsvStream.Messaging.State;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LsvStream.Ingest.Folding;

/// <summary>Stands by until the group makes this instance the active one, then restores the markets and folds quotes into them.</summary>
internal sealed partial class IngestRole : BackgroundService
{
    private readonly TopicTable<MarketSnapshot> markets;
    private readonly TopicTable<CurrencySnapshot> currencies;
    private readonly ServiceSettings settings;
    private readonly TimeProvider clock;
    private readonly ILogger logger;
    private readonly SoleReader reader;
    private readonly IngestOutputs outputs;
    private ConcurrentQueue<CurrencyPair>? removals;

    public IngestRole(
        TopicTable<MarketSnapshot> markets, TopicTable<CurrencySnapshot> currencies, Groups groups, RejectWriter rejects,
        IngestMetrics metrics, LsvSettings settings, TimeProvider clock, ILogger<IngestRole> logger)
    {
        (this.markets, this.currencies, this.settings, this.clock, this.logger) = (markets, currencies, settings.Service, clock, logger);
        reader = groups.ElectReader(GroupOf(settings.Service), Topics.Quotes, markets, currencies);
        if (!settings.Service.OnlyPairs.IsEmpty)
            reader.Ownership.Scope = settings.Service.OnlyPairs.Contains;
        outputs = new(groups.Writer(reader.Ownership, markets), groups.Writer(reader.Ownership, currencies), rejects, metrics);
        markets.Changed += entry =>
        {
            if (entry.IsTombstone)
                removals?.Enqueue(entry.Pair);
        };
    }

    /// <summary>Each set of pairs has its own group, and so its own active instance and offsets.</summary>
    public static string GroupOf(ServiceSettings settings)
    {
        var names = string.Join(',', settings.OnlyPairs.Select(pair => $"{pair}").Distinct().Order(StringComparer.Ordinal));
        return names.Length == 0
            ? "ingest"
            : $"ingest.{Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(names)))[..8]}";
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => reader.RunAsync("ingest", Read, stoppingToken);

    private static IEnumerable<T> ValuesOf<T>(TopicTable<T> table)
        where T : class => table.Entries.Select(entry => entry.Value).OfType<T>();

    private void Read(ReadingTurn turn)
    {
        removals = new();
        var fold = new QuoteFold(settings, clock, ValuesOf(currencies), ValuesOf(markets));
        LogActive(fold.PairCount);
        outputs.Metrics.IsActive.Set(1);
        try
        {
            new IngestTurn(turn, fold, outputs, removals, clock).Run();
        }
        finally
        {
            removals = null;
            outputs.Metrics.IsActive.Set(0);
            outputs.Metrics.Pairs.Set(0);
            outputs.Metrics.Lag.Set(0);
        }
    }

    [LoggerMessage(LogLevel.Information, "Reading quotes, with {Pairs} pairs restored")]
    private partial void LogActive(int pairs);
}
