using System.Runtime.InteropServices;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;

namespace LsvStream.Quant.Curves;

/// <summary>The log of a discount factor by date: 0 at the origin, with flat forward rates in each span.</summary>
internal sealed class LogCurve(DateOnly origin)
{
    private readonly List<int> days = [origin.DayNumber];
    private readonly List<double> values = [0];

    public bool IsEmpty => days.Count == 1;

    public DateOnly Last => DateOnly.FromDayNumber(days[^1]);

    /// <summary>The day number of each point.</summary>
    public List<int> Days => days[1..];

    public double this[DateOnly date]
    {
        get
        {
            var found = CollectionsMarshal.AsSpan(days).BinarySearch(date.DayNumber);
            if (found >= 0 || IsEmpty)
                return values[Math.Max(found, 0)];
            var right = Math.Clamp(~found, 1, days.Count - 1);
            var weight = (double)(date.DayNumber - days[right - 1]) / (days[right] - days[right - 1]);
            return values[right - 1] + weight * (values[right] - values[right - 1]);
        }
    }

    /// <summary>Adds a point after the last.</summary>
    public void Add(DateOnly date, double value)
    {
        days.Add(date.DayNumber);
        values.Add(value);
    }

    public DiscountCurve ToDiscountCurve() => new(
        Times: [.. Days.ConvertAll(day => origin.YearsTo(DateOnly.FromDayNumber(day)))],
        Discounts: [.. values[1..].ConvertAll(Math.Exp)]);
}
