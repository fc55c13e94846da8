using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Publisher.Risk;

/// <summary>Says how long a pair's risk must wait, to keep to its interval and to the share of time.</summary>
internal sealed class RiskPace(RiskSettings settings, TimeProvider clock)
{
    private readonly long origin = clock.GetTimestamp();
    private readonly Dictionary<CurrencyPair, TimeSpan> lastEnds = [];
    private TimeSpan restsUntil;

    private TimeSpan Now => clock.GetElapsedTime(origin);

    /// <summary>A pair's first counts from the start, when restoring and cold starts need the cores.</summary>
    public TimeSpan Wait(CurrencyPair pair)
    {
        var due = lastEnds.GetValueOrDefault(pair) + TimeSpan.FromSeconds(settings.IntervalSeconds);
        var now = Now;
        return new[] { due, restsUntil, now }.Max() - now;
    }

    /// <summary>Notes that the pair's risk has just ended, after working this long.</summary>
    public void Ended(CurrencyPair pair, TimeSpan worked)
    {
        lastEnds[pair] = Now;
        restsUntil = Now + worked * (1 / settings.TimeShare - 1);
    }
}
