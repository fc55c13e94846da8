using System.Collections.Immutable;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Settings;

namespace LsvStream.Ingest.Screening;

/// <summary>The record of the spot ticks that count for barriers, from which any can be struck and put back.</summary>
internal sealed class SpotLedger
{
    // All of this travels in each snapshot, so it is bounded.
    private const int MaxEclipses = 6;
    private const int PointsOfEclipse = 6;
    private const int MaxVoidedTicks = 64;

    /// <summary>A tick that moves log spot by less is too ordinary to be voided on its own.</summary>
    private const double SharpMove = 0.001;

    private readonly FeedSettings settings;
    private readonly SpotCoverage coverage;
    private readonly List<Eclipse> eclipses;
    private List<SpotPoint> voidedTicks;
    private ImmutableArray<VoidSpot> voids;
    private SpotHistory history;

    public SpotLedger(FeedSettings settings, MarketSnapshot? restored)
    {
        this.settings = settings;
        var days = restored?.SpotExtremes ?? [];
        IEnumerable<SpotPeriod> periods = restored?.Memory is null ? SpotCoverage.Guess(days) : restored.SpotCoverage;
        history = new(days);
        coverage = new(TimeSpan.FromMinutes(settings.OutageMinutes), periods);
        eclipses = [.. restored?.Memory?.Eclipses ?? []];
        voidedTicks = [.. restored?.Memory?.Voided ?? []];
        voids = [.. (restored?.Controls ?? []).OfType<VoidSpot>()];
    }

    public ImmutableArray<SpotExtremes> Extremes => history.Extremes;

    public ImmutableArray<SpotPeriod> Coverage => coverage.Periods;

    public ImmutableArray<Eclipse> Eclipses => [.. eclipses];

    public ImmutableArray<SpotPoint> VoidedTicks => [.. voidedTicks];

    /// <summary>Every tick that is remembered and counts, in order.</summary>
    public List<SpotPoint> Ticks() => InOrder(Remembered().Where(tick => !IsVoided(tick.Time)));

    public bool IsVoided(DateTimeOffset time) => voids.Any(voided => voided.Covers(time));

    public bool IsOpen(DateTimeOffset time) => settings.OpenAtWeekends || MarketHours.IsOpen(time);

    /// <summary>False if the tick says nothing new.</summary>
    /// <param name="tick">The tick.</param>
    /// <param name="move">Its log move from the tick before.</param>
    public bool Add(SpotPoint tick, double move)
    {
        if (!IsOpen(tick.Time))
            return false;
        if (IsVoided(tick.Time))
            return KeepVoided(tick);
        coverage.Add(tick.Time);
        List<SpotPoint>? eclipsed = Math.Abs(move) > SharpMove ? [] : null;
        var isNew = history.Add(tick, eclipsed);
        if (eclipsed is { Count: > 0 })
            Remember(new(tick.Time, Math.Abs(move), Thin(eclipsed, isRise: move > 0)));
        return isNew;
    }

    /// <summary>False if these are the voids that were in force.</summary>
    public bool Void(ImmutableArray<VoidSpot> inForce)
    {
        if (inForce.SequenceEqual(voids))
            return false;
        voids = inForce;
        Rebuild(Remembered());
        return true;
    }

    /// <summary>Forgets the ticks that a void covers, so that they stay out once it is gone.</summary>
    public void Forget(VoidSpot voided)
    {
        bool IsCovered(SpotPoint tick) => voided.Covers(tick.Time);
        voidedTicks.RemoveAll(IsCovered);
        for (var place = 0; place < eclipses.Count; place++)
            eclipses[place] = eclipses[place] with { Points = eclipses[place].Points.RemoveAll(IsCovered) };
    }

    /// <summary>Forgets the ticks after that time, whose stamps have proved wrong.</summary>
    public void EndAt(DateTimeOffset time)
    {
        eclipses.RemoveAll(eclipse => eclipse.Points.Any(point => point.Time > time));
        Rebuild(Remembered().Where(tick => tick.Time <= time));
        coverage.EndAt(time);
    }

    private static List<SpotPoint> InOrder(IEnumerable<SpotPoint> ticks) =>
        [.. ticks.Distinct().OrderBy(tick => tick.Time).ThenBy(tick => tick.ReceivedAt)];

    private static ImmutableArray<SpotPoint> Thin(List<SpotPoint> points, bool isRise)
    {
        var staircase = isRise ? SpotStaircase.OfHighs(points) : SpotStaircase.OfLows(points);
        staircase.TrimTo(PointsOfEclipse);
        return staircase.Points;
    }

    private IEnumerable<SpotPoint> Remembered() => history.Extremes.SelectMany(day => day.AllPoints())
        .Concat(eclipses.SelectMany(eclipse => eclipse.Points))
        .Concat(voidedTicks);

    private void Rebuild(IEnumerable<SpotPoint> remembered)
    {
        var ticks = InOrder(remembered);
        history = new();
        voidedTicks = [];
        foreach (var tick in ticks)
        {
            if (IsVoided(tick.Time))
                KeepVoided(tick);
            else
                history.Add(tick);
        }
    }

    /// <summary>The sharpest ticks are the likeliest to be voided, and less so with each day that passes.</summary>
    private void Remember(Eclipse latest)
    {
        eclipses.Add(latest);
        double Claim(Eclipse eclipse) => eclipse.Jump / (1 + Math.Abs((latest.Time - eclipse.Time).TotalDays));
        if (eclipses.Count > MaxEclipses)
            eclipses.Remove(eclipses.MinBy(Claim)!);
    }

    /// <summary>When they are too many, the one goes that stands out least from those on either side.</summary>
    private bool KeepVoided(SpotPoint tick)
    {
        if (voidedTicks.Contains(tick))
            return false;
        voidedTicks.Add(tick);
        double Prominence(int i) =>
            Math.Abs(2 * voidedTicks[i].Rate - voidedTicks[i - 1].Rate - voidedTicks[i + 1].Rate);
        if (voidedTicks.Count > MaxVoidedTicks)
            voidedTicks.RemoveAt(Enumerable.Range(1, voidedTicks.Count - 2).MinBy(Prominence));
        return true;
    }
}
