namespace LsvStream.Messaging.Running;

/// <summary>Lets something happen at most once an interval, starting at once. Not thread-safe.</summary>
internal sealed class Throttle(TimeSpan interval, TimeProvider clock)
{
    private long? admittedAt;

    public bool Admit()
    {
        if (admittedAt is { } last && clock.GetElapsedTime(last) < interval)
            return false;
        admittedAt = clock.GetTimestamp();
        return true;
    }
}
