using System.Collections.Immutable;

namespace LsvStream.Domain.Clocks;

/// <summary>What a published clock must satisfy to be read without further checks.</summary>
internal static class ClockRules
{
    public const double MaxWeight = 1000;

    private const int MaxSpotLag = 5;

    /// <summary>The first thing wrong with the clock but for its curves, or null.</summary>
    public static string? Problem(ModelClock clock)
    {
        if (clock.Knots is not { IsDefault: false, Length: >= 2 } || clock.Knots[0].Time != 0 || !Rise(clock.Knots))
            return "clock.knots needs two or more rising instants, with times that rise from 0";
        if (!IsWeight(clock.WeekendWeight) || !clock.Days.All(day => IsWeight(day.Weight)))
            return $"the clock's weights must be from 0 to {MaxWeight}";
        if (!clock.Days.Skip(1).Zip(clock.Days, (later, earlier) => later.Date > earlier.Date).All(rises => rises))
            return "the dates of clock.days must rise";
        if (clock.Deliveries is not { Lags: { } lags, SpotLag: >= 0 and <= MaxSpotLag }
            || !lags.All(DeliveryTable.Digits.Contains))
            return $"clock.deliveries needs lags of the digits 0 to z, and a spotLag from 0 to {MaxSpotLag}";
        return null;
    }

    public static bool IsWeight(double weight) => weight is >= 0 and <= MaxWeight;

    private static bool Rise(ImmutableArray<ClockKnot> knots) =>
        double.IsFinite(knots[^1].Time)
        && knots.Skip(1).Zip(knots).All(both => both.First.At > both.Second.At && both.First.Time > both.Second.Time);
}
