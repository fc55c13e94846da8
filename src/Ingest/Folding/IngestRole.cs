using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Settings;
using LsvStream.Messaging;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.Rejects;
using LsvStream.Messaging.State;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LsvStream.Ingest.Folding;

/// <summary>Stands by until this instance is the active one, then restores the markets and folds quotes in.</summary>
internal sealed partial class IngestRole : BackgroundService
{
    private readonly TopicTable<MarketSnapshot> markets;
    private readonly TopicTable<CurrencySnapshot> currencies;
    private readonly LsvSettings settings;
    private readonly TimeProvider clock;
    private readonly ILogger logger;
    private readonly SoleReader reader;
    private readonly IngestOutputs outputs;
    private readonly Instructions instructions;

    public IngestRole(
        TopicTable<MarketSnapshot> markets, TopicTable<CurrencySnapshot> currencies, TopicTable<Control> controls,
        Groups groups, RejectWriter rejects, IngestMetrics metrics, LsvSettings settings, TimeProvider clock,
        ILogger<IngestRole> logger)
    {
        this.markets = markets;
        this.currencies = currencies;
        this.settings = settings;
        this.clock = clock;
        this.logger = logger;
        instructions = new(controls, markets);
        reader = groups.ElectReader(IngestGroup.Of(settings.Service), Topics.Quotes, markets, currencies, controls);
        reader.Results = markets;
        if (!settings.Service.OnlyPairs.IsEmpty)
            reader.Ownership.Scope = settings.Service.OnlyPairs.Contains;
        outputs = new(
            groups.Writer(reader.Ownership, markets), groups.Writer(reader.Ownership, currencies), rejects, metrics);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        reader.RunAsync("ingest", Read, stoppingToken);

    private static IEnumerable<T> ValuesOf<T>(TopicTable<T> table)
        where T : class => table.Entries.Select(entry => entry.Value).OfType<T>();

    private void Read(ReadingTurn turn)
    {
        var controls = instructions.Start();
        var fold = new QuoteFold(settings, clock, ValuesOf(currencies), ValuesOf(markets), controls);
        LogActive(fold.PairCount);
        outputs.Metrics.IsActive.Set(1);
        try
        {
            var backfill = turn.History is { } history ? new Backfill(history, settings, clock, turn.Lease) : null;
            new IngestTurn(turn, fold, outputs, instructions, clock) { Backfill = backfill }.Run();
        }
        finally
        {
            outputs.Metrics.IsActive.Set(0);
            outputs.Metrics.Pairs.Set(0);
            outputs.Metrics.Lag.Set(0);
        }
    }

    [LoggerMessage(LogLevel.Information, "Reading quotes, with {Pairs} pairs restored")]
    private partial void LogActive(int pairs);
}
