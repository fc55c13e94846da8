namespace LsvStream.Messaging.Running;

/// <summary>Lets calibration have the process's cores to itself: marking pauses while any claim is held.</summary>
/// <remarks>
/// Thread priorities would not do, since .NET ignores them on Linux. Under calibration that never stops, marking
/// still gets a short turn after each long wait, so that marks grow old but do not cease.
/// </remarks>
internal sealed class CorePriority(TimeProvider clock)
{
    public static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(200);
    public static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);

    private readonly object gate = new();
    private int claims;
    private long? turnStart;

    /// <summary>Holds background work off until the result is disposed.</summary>
    public Holding Claim()
    {
        Interlocked.Increment(ref claims);
        return new(this);
    }

    /// <summary>Returns when no claim is held, or when it is the background's turn.</summary>
    public void GiveWay()
    {
        if (Volatile.Read(ref claims) == 0)
            return;
        var start = clock.GetTimestamp();
        lock (gate)
        {
            while (Volatile.Read(ref claims) > 0 && !(turnStart is { } turn && clock.GetElapsedTime(turn) < Turn))
            {
                if (clock.GetElapsedTime(start) < LongestWait)
                {
                    Monitor.Wait(gate, Poll);
                    continue;
                }
                turnStart = clock.GetTimestamp();
                Monitor.PulseAll(gate);
            }
        }
    }

    private void Release()
    {
        if (Interlocked.Decrement(ref claims) > 0)
            return;
        lock (gate)
            Monitor.PulseAll(gate);
    }

    internal readonly struct Holding(CorePriority owner) : IDisposable
    {
        public void Dispose() => owner.Release();
    }
}
