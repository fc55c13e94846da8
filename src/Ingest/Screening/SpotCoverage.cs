using System.Collections.Immutable;
using LsvStream.Domain.Markets;

namespace LsvStream.Ingest.Screening;

/// <summary>Keeps the periods in which spot ticked with no outage, as ticks arrive in any order.</summary>
internal sealed class SpotCoverage(TimeSpan outage, IEnumerable<SpotPeriod> restored)
{
    /// <summary>Past this the oldest go, which can only make less look watched.</summary>
    private const int MaxPeriods = 32;

    private readonly List<SpotPeriod> periods = [.. restored];

    public ImmutableArray<SpotPeriod> Periods => [.. periods];

    /// <summary>Release 1.0 kept a few ticks a day, so only a trading day with none shows as an outage.</summary>
    public static List<SpotPeriod> Guess(IEnumerable<SpotExtremes> days)
    {
        List<SpotPeriod> periods = [];
        DateOnly? nextDay = null;
        foreach (var day in days.Where(day => day.AllPoints().Any()))
        {
            var times = day.AllPoints().Select(point => point.Time).ToList();
            if (day.Date == nextDay)
                periods[^1] = periods[^1] with { To = times.Max() };
            else
                periods.Add(new(times.Min(), times.Max()));
            nextDay = day.Date.AddDays(day.Date.DayOfWeek == DayOfWeek.Friday ? 3 : 1);
        }
        return periods;
    }

    public void Add(DateTimeOffset time)
    {
        var place = periods.FindLastIndex(period => period.From <= time) + 1;
        periods.Insert(place, new(time, time));
        JoinToNext(place);
        JoinToNext(place - 1);
        if (periods.Count > MaxPeriods)
            periods.RemoveAt(0);
    }

    public void EndAt(DateTimeOffset time)
    {
        periods.RemoveAll(period => period.From > time);
        if (periods is [.., var last] && last.To > time)
            periods[^1] = last with { To = time };
    }

    private void JoinToNext(int index)
    {
        if (index < 0 || index + 1 >= periods.Count)
            return;
        var earlier = periods[index];
        var later = periods[index + 1];
        if (MarketHours.TradingTime(earlier.To, later.From) > outage)
            return;
        periods[index] = new(earlier.From, later.To > earlier.To ? later.To : earlier.To);
        periods.RemoveAt(index + 1);
    }
}
