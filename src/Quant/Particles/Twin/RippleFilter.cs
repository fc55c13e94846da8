using System.Runtime.CompilerServices;

namespace LsvStream.Quant.Particles.Twin;

/// <summary>Takes out of a function on the grid the ripples that are only a few nodes long.</summary>
/// <remarks>
/// Where the rates give most of spot's variance, a ripple in the leverage makes a larger one in the conditional
/// means from which the next leverage is found. Such ripples move no price, but left alone they grow.
/// With B the binomial average, the filter is 1 − (1 − Bᵖ)³, which leaves a smooth function alone to sixth order.
/// </remarks>
internal static class RippleFilter
{
    /// <summary>p. Three passes keep a third of a ripple four nodes long, and 99.9% of one sixteen long.</summary>
    private const int Passes = 3;
    private const int Order = 3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Span<double> values)
    {
        Span<double> ripple = stackalloc double[values.Length], average = stackalloc double[values.Length];
        values.CopyTo(ripple);
        for (var round = 0; round < Order; round++)
        {
            ripple.CopyTo(average);
            for (var pass = 0; pass < Passes; pass++)
                Average(average);
            for (var k = 0; k < ripple.Length; k++)
                ripple[k] -= average[k];
        }
        for (var k = 0; k < values.Length; k++)
            values[k] -= ripple[k];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Average(Span<double> values)
    {
        var before = values[0];
        for (var k = 0; k < values.Length; k++)
        {
            var here = values[k];
            values[k] = 0.25 * (before + values[Math.Min(k + 1, values.Length - 1)]) + 0.5 * here;
            before = here;
        }
    }
}
