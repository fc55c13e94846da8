using NodaTime;

namespace LsvStream.Domain.Markets;

/// <summary>Keeps one day's <see cref="SpotExtremes"/> as quotes arrive, in any order. Not thread-safe.</summary>
internal sealed class SpotDay(SpotExtremes restored)
{
    private readonly SpotStaircase highs = SpotStaircase.OfHighs(restored.Highs);
    private readonly SpotStaircase lows = SpotStaircase.OfLows(restored.Lows);
    private readonly SortedList<DateTimeOffset, SpotToCut> cuts = new(
        restored.Cuts.DistinctBy(cut => cut.At).ToDictionary(cut => cut.At));

    private DateTimeOffset[]? cutTimes;
    private SpotExtremes? extremes;

    public SpotExtremes Extremes =>
        extremes ??= new(restored.Date, highs.Points, lows.Points) { Cuts = [.. cuts.Values] };

    /// <summary>False if the tick says nothing new. The points that it puts out go into the list.</summary>
    public bool Add(SpotPoint tick, List<SpotPoint>? eclipsed)
    {
        var isNew = highs.Add(tick, eclipsed) | lows.Add(tick, eclipsed);
        cutTimes ??= [At(15, "Asia/Tokyo"), At(10, "America/New_York")];
        foreach (var at in cutTimes.Where(at => tick.Time <= at))
        {
            var before = cuts.GetValueOrDefault(at);
            cuts[at] = before?.With(tick) ?? new(at, tick, tick, tick);
            isNew |= cuts[at] != before;
        }
        extremes = null;
        return isNew;
    }

    public void TrimTo(int points, bool keepsCuts)
    {
        highs.TrimTo(points);
        lows.TrimTo(points);
        if (!keepsCuts)
            cuts.Clear();
        extremes = null;
    }

    private DateTimeOffset At(int hour, string zone) =>
        (LocalDate.FromDateOnly(restored.Date) + new LocalTime(hour, 0))
            .InZoneLeniently(DateTimeZoneProviders.Tzdb[zone])
            .ToInstant()
            .ToDateTimeOffset();
}
