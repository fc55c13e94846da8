namespace LsvStream.Messaging;

/// <summary>Where an owner's sequence numbers start.</summary>
/// <remarks>
/// They start from the clock, so that they stay above what a reader holds even when the topic, or a key's tombstone,
/// has gone and nothing remembers the last one. From there they rise by one, far more slowly than the clock does.
/// </remarks>
internal static class Sequences
{
    /// <summary>Far more than a former owner can write between losing its partition and finding out.</summary>
    public const long Gap = 100_000;

    /// <summary>The most that is taken from a value with no header. It leaves an owner room within 15 digits.</summary>
    public const long MaxFromOutside = 900_000_000_000_000;

    // Ten microseconds a step. That makes the gap one second, and gives 15 digits, which is under 2^53, until 2286.
    private const long PerSecond = 100_000;

    // The clock passed this in 2001. Release 1.0 counts from 1, and takes nothing higher from outside.
    private const long LeastFromClock = 100_000_000_000_000;

    // A hundredth of the clock's pace, so that sequences that are ahead of the clock fall back to it.
    private const long PerSecondOfAge = PerSecond / 100;

    private static readonly TimeSpan LongestAge = TimeSpan.FromDays(1000);

    public static long At(DateTimeOffset now) =>
        (now - DateTimeOffset.UnixEpoch).Ticks / (TimeSpan.TicksPerSecond / PerSecond);

    public static bool IsFromClock(long sequence) => sequence >= LeastFromClock;

    /// <summary>Above a standing value. Its age is added so that, of two owners who found it, the later wins.</summary>
    public static long Above(long standing, TimeSpan age) =>
        standing + Gap + PerSecondOfAge * (long)Math.Clamp(age.TotalSeconds, 0, LongestAge.TotalSeconds);
}
