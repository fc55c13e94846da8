namespace LsvStream.Quant;
internal static class Knob
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double> Values = new();
    public static double Of(string name, double fallback) => Values.GetOrAdd(name, static (n, f) => double.TryParse(Environment.GetEnvironmentVariable("K_" + n), out var v) ? v : f, fallback);
}
