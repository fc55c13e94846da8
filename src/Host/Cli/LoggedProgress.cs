namespace LsvStream.Host.Cli;

/// <summary>Progress for a log: a line at the first report, and then at most one every few seconds.</summary>
internal sealed class LoggedProgress(string label, TextWriter log, TimeProvider clock) : IProgress<double>
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(3);

    private readonly Lock gate = new();
    private long? lastLine;

    public void Report(double value)
    {
        lock (gate)
        {
            if (lastLine is { } last && clock.GetElapsedTime(last) < Interval)
                return;
            lastLine = clock.GetTimestamp();
            log.WriteLine($"{label}: {100 * value:F0}%");
        }
    }
}
