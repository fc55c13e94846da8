using System.Collections.Immutable;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;

namespace LsvStream.Ingest.Screening;

/// <summary>A pair's standing spot and its record, as ticks are accepted, voided and put back.</summary>
internal sealed class SpotTrack
{
    /// <summary>After this many ticks with no lull, a leap in a feed's time is out of character.</summary>
    private const int TicksOfSteadyFeed = 20;

    private const int MaxAutomaticVoids = 8;

    private static readonly TimeSpan Lull = TimeSpan.FromMinutes(31);

    private readonly CurrencyPair pair;
    private readonly FeedSettings settings;
    private readonly List<VoidSpot> automaticVoids;
    private ImmutableArray<VoidSpot> deskVoids;

    public SpotTrack(CurrencyPair pair, FeedSettings settings, MarketSnapshot? restored)
    {
        this.pair = pair;
        this.settings = settings;
        Ledger = new(settings, restored);
        var voids = (restored?.Controls ?? []).OfType<VoidSpot>().ToList();
        automaticVoids = voids.FindAll(voided => voided.IsAutomatic());
        deskVoids = [.. voids.Except(automaticVoids)];
        Standing = restored?.Memory is { } memory ? memory.Spot : SpotOfFirstRelease(restored);
        IsProven = restored?.Memory?.IsSpotProven ?? false;
        SteadyTicks = restored?.Memory?.SteadyTicks ?? 0;
    }

    public SpotLedger Ledger { get; }

    public SpotPoint? Standing { get; private set; }

    /// <summary>False while the standing tick had none near enough, in time and rate, to bear it out.</summary>
    public bool IsProven { get; private set; }

    public int SteadyTicks { get; private set; }

    public bool IsSteady => SteadyTicks >= TicksOfSteadyFeed;

    public IReadOnlyList<VoidSpot> AutomaticVoids => automaticVoids;

    /// <summary>The limit between ticks that come close together, in log spot.</summary>
    public double Limit => JumpScale.SpotLimit(settings, hours: 0);

    public FxSpotQuote QuoteOf(SpotPoint tick) => new(tick.Time, pair, tick.Rate);

    public void Accept(SpotPoint tick)
    {
        var move = Standing is { } last ? Math.Log(tick.Rate / last.Rate) : 0;
        Ledger.Add(tick, move);
        if (Ledger.IsVoided(tick.Time) || tick.Time < Standing?.Time)
            return;
        var follows = Standing is { } previous && MarketHours.TradingTime(previous.Time, tick.Time) < Lull;
        SteadyTicks = follows ? Math.Min(SteadyTicks + 1, TicksOfSteadyFeed) : 0;
        IsProven = Standing is not null && Math.Abs(move) <= Limit;
        Standing = tick;
    }

    /// <summary>Strikes out a tick that was accepted and has proved wild.</summary>
    public void VoidAsWild(SpotPoint wild)
    {
        var firstKept = FxDay.ValuationDate(wild.Time).AddDays(-2 * SpotHistory.MaxDays);
        automaticVoids.FindAll(voided => FxDay.ValuationDate(voided.To) < firstKept).ForEach(Retire);
        if (automaticVoids.Count >= MaxAutomaticVoids)
            Retire(automaticVoids[0]);
        automaticVoids.Add(AutomaticVoid.Of(QuoteOf(wild)));
        Void(deskVoids);
    }

    /// <summary>Takes back the automatic void, if any, of a tick that has proved true after all.</summary>
    public void Acquit(DateTimeOffset time)
    {
        automaticVoids.RemoveAll(voided => voided.Covers(time));
        Void(deskVoids);
    }

    public bool IsVoidedByDesk(DateTimeOffset time) => deskVoids.Any(voided => voided.Covers(time));

    /// <summary>Sets the desk's voids. The latest tick that is left stands.</summary>
    public void Void(ImmutableArray<VoidSpot> voids)
    {
        deskVoids = voids;
        if (!Ledger.Void([.. automaticVoids, .. voids]))
            return;
        var latest = LastOf(Ledger.Ticks());
        if (Standing is not { } standing || Ledger.IsVoided(standing.Time) || latest?.Time > standing.Time)
            FallBackTo(latest);
    }

    /// <summary>Forgets the ticks after that time, whose stamps have proved wrong.</summary>
    public void EndAt(DateTimeOffset time)
    {
        Ledger.EndAt(time);
        FallBackTo(LastOf(Ledger.Ticks()));
    }

    private static SpotPoint? LastOf(List<SpotPoint> ticks) => ticks.Count == 0 ? null : ticks[^1];

    private static SpotPoint? SpotOfFirstRelease(MarketSnapshot? restored)
    {
        if (restored?.Quotes.OfType<FxSpotQuote>().FirstOrDefault() is not { } spot)
            return null;
        var recorded = restored.SpotExtremes.SelectMany(day => day.AllPoints());
        var receivedAt = recorded.FirstOrDefault(tick => tick.Time == spot.Time && tick.Rate == spot.Rate).ReceivedAt;
        return new(spot.Time, receivedAt, spot.Rate);
    }

    private void Retire(VoidSpot automatic)
    {
        automaticVoids.Remove(automatic);
        Ledger.Forget(automatic);
    }

    private void FallBackTo(SpotPoint? tick)
    {
        Standing = tick;
        IsProven = tick is not null;
    }
}
