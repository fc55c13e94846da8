using System.Collections.Immutable;
using LsvStream.Domain.Conventions;

namespace LsvStream.Domain.Markets;

/// <summary>Keeps a pair's <see cref="SpotExtremes"/> for its last few FX days. Not thread-safe.</summary>
internal sealed class SpotHistory
{
    // The record travels in every snapshot, at about 90 bytes a point.
    public const int MaxDays = 15;
    public const int DaysWithCuts = 5;
    public const int PointsOfLastDay = 48;
    public const int PointsOfEarlierDay = 4;

    private readonly SortedList<DateOnly, SpotDay> days = [];

    public SpotHistory(params IEnumerable<SpotExtremes> restored)
    {
        foreach (var day in restored)
            days[day.Date] = new(day);
    }

    /// <summary>Oldest day first.</summary>
    public ImmutableArray<SpotExtremes> Extremes => [.. days.Values.Select(day => day.Extremes)];

    /// <summary>Takes a quote in, in any order. False if it is neither a high nor a low for any start time.</summary>
    public bool Add(SpotPoint point) => Add(point, null);

    /// <summary>As the other, and adds to <paramref name="eclipsed"/> the points that the quote puts out.</summary>
    public bool Add(SpotPoint point, List<SpotPoint>? eclipsed)
    {
        var date = FxDay.ValuationDate(point.Time);
        if (!days.TryGetValue(date, out var day))
        {
            if (days.Count >= MaxDays && date < days.Keys[0])
                return false;
            day = new(new(date, [], []));
            days[date] = day;
            if (days.Count > MaxDays)
                days.RemoveAt(0);
            for (var index = 0; index < days.Count; index++)
                Trim(index);
        }
        var isNew = day.Add(point, eclipsed);
        Trim(days.IndexOfKey(date));
        return isNew;
    }

    private void Trim(int index)
    {
        var age = days.Count - 1 - index;
        days.GetValueAtIndex(index).TrimTo(age == 0 ? PointsOfLastDay : PointsOfEarlierDay, age < DaysWithCuts);
    }
}
