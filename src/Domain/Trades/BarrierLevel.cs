namespace LsvStream.Domain.Trades;

/// <summary>A level of spot that changes a trade when it is reached.</summary>
/// <param name="Level">The exchange rate.</param>
/// <param name="IsUpper">Whether it is reached from below.</param>
internal readonly record struct BarrierLevel(double Level, bool IsUpper)
{
    public bool IsReachedBy(double spot) => IsUpper ? spot >= Level : spot <= Level;

    /// <summary>The barriers of a range that may be open at either end.</summary>
    public static IEnumerable<BarrierLevel> Around(double? lower, double? upper)
    {
        if (lower is { } floor)
            yield return new(floor, IsUpper: false);
        if (upper is { } ceiling)
            yield return new(ceiling, IsUpper: true);
    }
}

/// <summary>When a trade's barriers are live, both ends included.</summary>
/// <param name="From">When its window opens; null when it is open from the trade's start.</param>
/// <param name="Until">The cut of its window's last day, or of its expiry.</param>
internal readonly record struct WatchPeriod(DateTimeOffset? From, DateTimeOffset Until)
{
    public bool Covers(DateTimeOffset time) => time <= Until && !(time < From);
}
