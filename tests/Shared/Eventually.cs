using System.Diagnostics;

namespace LsvStream.Tests;

/// <summary>Waits on a condition, with a deadline that only a real failure reaches.</summary>
internal static class Eventually
{
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(90);

    public static Task TrueAsync(Func<bool> condition, string what) =>
        TrueAsync(() => Task.FromResult(condition()), () => what);

    public static async Task TrueAsync(Func<Task<bool>> condition, Func<string> what)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            if (clock.Elapsed > Deadline)
                throw new TimeoutException($"Waited {Deadline.TotalSeconds} s for {what()}");
            await Task.Delay(clock.ElapsedMilliseconds < 500 ? 10 : 50);
        }
    }

    public static async Task<T> FoundAsync<T>(Func<T?> find, string what)
        where T : class
    {
        T? found = null;
        await TrueAsync(() => (found = find()) is not null, what);
        return found!;
    }
}
