using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;
using LsvStream.Ingest.Simulated;
using LsvStream.Messaging.Running;
using LsvStream.Quant.Pricing;

namespace LsvStream.Host.Hosting;

/// <summary>
/// Rehearses on an invented market, so that the code is compiled before the first real tick meets it.
/// </summary>
/// <remarks>It runs while the topics are being restored. The instance takes no pairs until both are done.</remarks>
internal sealed partial class WarmUp : BackgroundService
{
    // The runtime optimises a method after its thirtieth call.
    private const int Ticks = 40;
    private const int TicksPerMarking = 10;

    private const double LogSpotStep = 2e-4;
    private const double VolStep = 2e-4;
    private const double RateStep = 1e-5;
    private const double CapVolScaleStep = 1e-3;

    // A Wednesday that is no holiday.
    private static readonly DateTimeOffset Start = new(2025, 3, 12, 14, 0, 0, TimeSpan.Zero);

    private readonly TaskCompletionSource done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IReadOnlyCollection<Role> roles;
    private readonly TimeProvider clock;
    private readonly ILogger logger;

    public WarmUp(ServiceHost host, Readiness readiness, TimeProvider clock, ILogger<WarmUp> logger)
    {
        roles = host.Roles;
        this.clock = clock;
        this.logger = logger;
        readiness.RequireFirst("the warm-up", done.Task);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var start = clock.GetTimestamp();
        var rehearsal = Threads.Run("warm up", () => Rehearse(stoppingToken));
        // A rehearsal that fails leaves a service that is slow at first, which is better than none.
        await rehearsal.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var seconds = clock.GetElapsedTime(start).TotalSeconds;
        if (rehearsal.Exception is { } fault)
            LogFailed(logger, fault.GetBaseException());
        else if (!stoppingToken.IsCancellationRequested)
            LogDone(logger, seconds);
        done.SetResult();
    }

    /// <summary>Spot moves on every tick, vols on every other, and curves and caps on every fourth.</summary>
    private static MarketSnapshot MarketAt(int tick)
    {
        var time = Start.AddSeconds(tick);
        var pair = new SimulatedPair(PairShape.Samples[0], LogSpot: tick * LogSpotStep, Vol: tick / 2 * VolStep);
        var rateMoves = tick / 4;
        var rates = new[] { pair.Pair.Domestic, pair.Pair.Foreign }.SelectMany(currency => SimulatedPair
            .Rates(currency, rateMoves * RateStep, time)
            .AddRange(SimulatedPair.Caps(currency, 1 + rateMoves * CapVolScaleStep, time)));
        var quotes = QuoteJson.Parse(QuoteJson.Serialize([pair.SpotQuote(time), .. pair.Surface(time), .. rates]));
        return MarketJson.ParseSnapshot(MarketJson.Serialize(new MarketSnapshot(pair.Pair, tick, quotes.Value))).Value;
    }

    private void Rehearse(CancellationToken stopping)
    {
        var pair = PairShape.Samples[0].Pair;
        var calibrator = new PairCalibrator(pair, new LsvSettings(), new ShortRateCache(), clock);
        var pricer = new Pricer();
        var book = SampleBook.On(DateOnly.FromDateTime(Start.UtcDateTime)).Where(trade => trade.Pair == pair).ToList();
        for (var tick = 0; tick < Ticks; tick++)
        {
            var marks = roles.Contains(Role.Publisher) && tick % TicksPerMarking == 0;
            if (!marks && !roles.Contains(Role.Calibrator))
                continue;
            var written = ModelJson.Serialize(calibrator.Calibrate(MarketAt(tick), tick, stopping).Value!);
            if (!marks)
                continue;
            foreach (var mark in pricer.Price(ModelJson.Parse(written).Value, book, stopping))
                MarkJson.Parse(MarkJson.Serialize(mark));
        }
    }

    [LoggerMessage(LogLevel.Information, "Warmed up in {Seconds:0.0} s")]
    private static partial void LogDone(ILogger logger, double seconds);

    [LoggerMessage(LogLevel.Warning, "The warm-up failed, so the first ticks will be slow")]
    private static partial void LogFailed(ILogger logger, Exception error);
}
