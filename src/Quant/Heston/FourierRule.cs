using System.Runtime.InteropServices;

namespace LsvStream.Quant.Heston;

/// <summary>
/// The midpoint rule after u = Reach × sinh(t / Reach), for frequencies in units of one over the option's deviation.
/// The integrand is even and analytic, so this beats Gauss rules, and the map reaches the slow tail of a large vol of
/// variance.
/// </summary>
/// <param name="Count">A multiple of 8, so that the nodes fill registers of any width.</param>
/// <param name="Step">The step in t.</param>
/// <param name="Reach">The frequency beyond which the nodes spread out.</param>
internal sealed record FourierRule(int Count, double Step, double Reach)
{
    /// <summary>A fraction of a basis point within the fit's bounds.</summary>
    public static FourierRule Fast { get; } = new(Count: 24, Step: 0.35, Reach: 4.5);

    /// <summary>For reference prices at any parameters.</summary>
    public static FourierRule Precise { get; } = new(Count: 1504, Step: 0.04, Reach: 20);

    public Doubles[] Nodes { get; } = Registers(Count, j => Reach * Math.Sinh((j + 0.5) * Step / Reach));

    public Doubles[] Weights { get; } = Registers(Count, j => Step * Math.Cosh((j + 0.5) * Step / Reach));

    private static Doubles[] Registers(int count, Func<int, double> value) =>
        [.. MemoryMarshal.Cast<double, Doubles>(Enumerable.Range(0, count).Select(value).ToArray().AsSpan())];
}
