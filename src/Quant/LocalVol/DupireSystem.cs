using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LsvStream.Quant.LocalVol;

/// <summary>Implicit steps of Dupire's equation for several scenarios at once, one to each SIMD lane.</summary>
/// <remarks>A tridiagonal sweep waits on its own last result, so the extra lanes cost almost nothing.</remarks>
internal sealed class DupireSystem
{
    /// <summary>Enough for the series to be within about a millionth of the function on the whole spectrum.</summary>
    private const int ChebyshevTerms = 13;

    /// <summary>γ, the implicit step as a share of the span. Near 1/terms, the series converges fastest.</summary>
    private const double ImplicitFraction = 0.1;

    private static readonly double[] Chebyshev = ChebyshevOfIncrement();
    private readonly int stride;
    private DupireGrid grid = null!;
    private Doubles[] inertia = [], lower = [], pivot = [], upper = [];
    private Doubles[] increment = [], newer = [], older = [], image = [];

    public DupireSystem(int scenarios) => stride = (scenarios + Doubles.Count - 1) / Doubles.Count;

    /// <summary>Values to a node in every table: the scenarios, and padding.</summary>
    public int Lanes => stride * Doubles.Count;

    /// <summary>2/σ² by node and lane. Fill it in before a step.</summary>
    public Span<double> Inertia => Scalars(inertia);

    private int Length => grid.Nodes.Length * stride;

    public void Use(DupireGrid next)
    {
        grid = next;
        if (inertia.Length >= Length)
            return;

        // Twice the need, since each later expiry adds nodes.
        Doubles[] Table() => new Doubles[2 * Length];
        inertia = Table();
        lower = Table();
        pivot = Table();
        upper = Table();
        increment = Table();
        newer = Table();
        older = Table();
        image = Table();
    }

    /// <summary>The rise in <paramref name="w"/> over a span, by node and lane, with no time steps.</summary>
    /// <remarks>
    /// The rise is (1 − e^(−x)) / (1 − r) times that of one short implicit step, where r = 1 / (1 + γx) is that step's
    /// operator and has its spectrum in (0, 1]. Clenshaw's recurrence sums the function's Chebyshev series in r.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Rise(double[] w, double years)
    {
        var dt = ImplicitFraction * years;
        Factor(dt);
        for (var i = 1; i < w.Length - 1; i++)
        {
            var d = grid.Stiffness[i];
            var density = d.Lower * w[i - 1] + d.Diagonal * w[i] + d.Upper * w[i + 1] + (i == grid.Centre ? 1 : 0);
            increment.AsSpan(i * stride, stride).Fill(new(dt * density));
        }
        Solve(increment);

        var series = Chebyshev;
        var length = Length;
        Doubles[] b1 = newer, b2 = older, first = increment, applied = image;
        for (var i = 0; i < length; i++)
        {
            b1[i] = first[i] * series[^1];
            b2[i] = Doubles.Zero;
        }
        for (var k = series.Length - 2; k >= 0; k--)
        {
            ApplyMass(b1, applied);
            Solve(applied);
            var coefficient = new Doubles(series[k]);
            var twice = new Doubles(k == 0 ? 1.0 : 2.0);
            for (var i = 0; i < length; i++)
                b2[i] = twice * (applied[i] + applied[i] - b1[i]) + coefficient * first[i] - b2[i];
            (b1, b2) = (b2, b1);
        }
        return Scalars(b1);
    }

    /// <summary>One backward Euler step, with <paramref name="source"/> in place of e₀ dt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ImplicitStep(Span<double> values, ReadOnlySpan<double> source, double dt)
    {
        Factor(dt);
        values.CopyTo(Scalars(newer));
        ApplyMass(newer, image);
        var added = MemoryMarshal.Cast<double, Doubles>(source);
        for (var i = 0; i < added.Length; i++)
            image[i] += added[i];
        Solve(image);
        Scalars(image).CopyTo(values);
    }

    private static double[] ChebyshevOfIncrement()
    {
        // Gauss–Chebyshev points, several times the terms so that aliasing is negligible.
        const int samples = 64;
        var series = new double[ChebyshevTerms];
        for (var j = 0; j < samples; j++)
        {
            var angle = Math.PI * (j + 0.5) / samples;
            var r = 0.5 * (1 + Math.Cos(angle));
            var value = (1 - Math.Exp((r - 1) / (r * ImplicitFraction))) / (1 - r);
            for (var k = 0; k < series.Length; k++)
                series[k] += (k == 0 ? 1 : 2) * value * Math.Cos(k * angle) / samples;
        }
        return series;
    }

    private Span<double> Scalars(Doubles[] table) => MemoryMarshal.Cast<Doubles, double>(table.AsSpan(0, Length));

    /// <summary>Factors M (2/σ²) − dt D.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(double dt)
    {
        upper.AsSpan(0, stride).Clear();
        for (var node = 1; node < grid.Nodes.Length - 1; node++)
        {
            var m = grid.Mass[node];
            var d = grid.Stiffness[node];
            for (var i = node * stride; i < (node + 1) * stride; i++)
            {
                var below = inertia[i - stride] * m.Lower - new Doubles(dt * d.Lower);
                var diagonal = inertia[i] * m.Diagonal - new Doubles(dt * d.Diagonal);
                var inverse = Doubles.One / (diagonal - below * upper[i - stride]);
                pivot[i] = inverse;
                lower[i] = -below * inverse;
                upper[i] = (inertia[i + stride] * m.Upper - new Doubles(dt * d.Upper)) * inverse;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyMass(Doubles[] x, Doubles[] result)
    {
        var mass = grid.Mass;
        var weight = inertia;
        var step = stride;
        for (var lane = 0; lane < step; lane++)
        {
            var before = Doubles.Zero;
            var here = weight[step + lane] * x[step + lane];
            for (int node = 1, i = step + lane; node < mass.Length - 1; node++, i += step)
            {
                var after = weight[i + step] * x[i + step];
                result[i] = before * mass[node].Lower + here * mass[node].Diagonal + after * mass[node].Upper;
                before = here;
                here = after;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(Doubles[] x)
    {
        Doubles[] l = lower, p = pivot, u = upper;
        var step = stride;
        var last = Length - stride;
        for (var lane = 0; lane < step; lane++)
        {
            x[lane] = Doubles.Zero;
            x[last + lane] = Doubles.Zero;
            var carried = Doubles.Zero;
            for (var i = step + lane; i < last; i += step)
                x[i] = carried = Vector.MultiplyAddEstimate(l[i], carried, x[i] * p[i]);
            carried = Doubles.Zero;
            for (var i = last - step + lane; i >= step; i -= step)
                x[i] = carried = Vector.MultiplyAddEstimate(-u[i], carried, x[i]);
        }
    }
}
