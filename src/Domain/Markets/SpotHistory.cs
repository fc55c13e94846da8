using System.Collections.Immutable;
using LsvStream.Domain.Conventions;

namespace LsvStream.Domain.Markets;

/// <summary>Keeps a pair's <see cref="SpotExtremes"/> for its last few FX days, as quotes arrive in any order. Not thread-safe.</summary>
internal sealed class SpotHistory
{
    public const int MaxDays = 15;
    public const int PointsOfLastDay = 48;
    public const int PointsOfEarlierDay = 4;

    private readonly SortedList<DateOnly, (SpotStaircase Highs, SpotStaircase Lows)> days = [];

    public SpotHistory(params IEnumerable<SpotExtremes> restored)
    {
        foreach (var day in restored)
            days[day.Date] = (SpotStaircase.OfHighs(day.Highs), SpotStaircase.OfLows(day.Lows));
    }

    /// <summary>Oldest day first.</summary>
    public ImmutableArray<SpotExtremes> Extremes =>
        [.. days.Select(day => new SpotExtremes(day.Key, day.Value.Highs.Points, day.Value.Lows.Points))];

    /// <summary>Takes a quote in. False if it is neither a high nor a low for any start time.</summary>
    public bool Add(SpotPoint point)
    {
        var date = FxDay.ValuationDate(point.Time);
        if (!days.TryGetValue(date, out var day))
        {
            if (days.Count >= MaxDays && date < days.Keys[0])
                return false;
            days[date] = day = (SpotStaircase.OfHighs([]), SpotStaircase.OfLows([]));
            if (days.Count > MaxDays)
                days.RemoveAt(0);
            if (days.Count > 1)
                Trim(days.Values[^2], PointsOfEarlierDay);
        }
        var isNew = day.Highs.Add(point) | day.Lows.Add(point);
        Trim(day, date == days.Keys[^1] ? PointsOfLastDay : PointsOfEarlierDay);
        return isNew;
    }

    private static void Trim((SpotStaircase Highs, SpotStaircase Lows) day, int points)
    {
        day.Highs.TrimTo(points);
        day.Lows.TrimTo(points);
    }
}
