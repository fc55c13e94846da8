using MathNet.Numerics.Statistics;

namespace LsvStream.LoadTests;

/// <summary>Prints each figure beside whether it kept its limit.</summary>
internal sealed class Verdict
{
    public int ExitCode { get; private set; }

    public static string Spread(IReadOnlyCollection<double> milliseconds) =>
        $"median {milliseconds.Median():0.0} ms, p99 {milliseconds.Percentile(99):0.0} ms, "
        + $"worst {milliseconds.Max():0.0} ms";

    public static void Note(string figure) => Console.WriteLine($"        {figure}");

    public void Check(bool isKept, string figure)
    {
        ExitCode |= isKept ? 0 : 1;
        Console.WriteLine($"{(isKept ? "ok" : "MISSED"),-7} {figure}");
    }
}
