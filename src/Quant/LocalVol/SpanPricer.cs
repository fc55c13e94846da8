using System.Runtime.CompilerServices;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.LocalVol;

/// <summary>Prices one expiry's options under a trial local vol, with their slopes in each of its nodes.</summary>
internal sealed class SpanPricer
{
    /// <summary>The step in ln σ of the finite differences, each of which takes a SIMD lane.</summary>
    private const double Bump = 1e-6;

    /// <summary>A trial that leaves a strike worthless keeps this share of its vol, for a slope to climb on.</summary>
    private const double LeastVolShare = 0.25;

    /// <summary>Keeps a slope finite where the vega underflows.</summary>
    private const double LeastVega = 1e-12;

    private const int StencilSize = DupireGrid.PriceStencil;
    private readonly DupireSystem system;
    private readonly ExpiryTarget target;
    private readonly double years;
    private readonly double[] start, basis, weights, kinks, overVariance;

    /// <summary><paramref name="system"/> needs a lane for each strike and one more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SpanPricer(DupireSystem system, ExpiryTarget target, LocalVolSpan? previous)
    {
        this.system = system;
        this.target = target;
        years = target.Time - (previous?.Target.Time ?? 0);
        Grid = new(target, previous?.Grid);
        system.Use(Grid);
        start = new double[Grid.Nodes.Length];
        previous?.Prices.CopyTo(start, Grid.Centre - previous.Grid.Centre);

        // The payoff's kink, sampled as it is, would lose h²/6 of variance and with it the stencil's fourth order.
        if (previous is null)
            start[Grid.Centre] = Grid.Nodes[Grid.Centre + 1] / 12;

        var count = target.Vols.Length;
        basis = new double[start.Length * count];
        weights = new double[StencilSize * count];
        kinks = new double[count];
        overVariance = new double[start.Length];
        for (var k = 0; k < count; k++)
        {
            var unit = new double[count];
            unit[k] = 1;
            var shape = new LocalVolCurve(target, unit);
            for (var node = 0; node < start.Length; node++)
                basis[node * count + k] = shape.LogVol(Grid.Nodes[node]);
            kinks[k] = Grid.PriceWeights(target.Moneyness[k], weights.AsSpan(StencilSize * k, StencilSize));
        }
    }

    public DupireGrid Grid { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Trial Price(double[] logVols)
    {
        var count = logVols.Length;
        var lanes = system.Lanes;
        var inertia = system.Inertia;
        for (var node = 0; node < start.Length; node++)
            overVariance[node] = -2 * OrderedSum.Dot(basis.AsSpan(node * count, count), logVols);
        Exponentials.Apply(overVariance);
        for (var node = 0; node < start.Length; node++)
        {
            var shape = basis.AsSpan(node * count, count);
            var row = inertia.Slice(node * lanes, lanes);
            for (var lane = 0; lane < row.Length; lane++)
                row[lane] = 2 * overVariance[node];
            for (var k = 0; k < count; k++)
                row[k + 1] *= 1 - 2 * Bump * shape[k];
        }

        var rise = system.Rise(start, years);
        var trial = new Trial(logVols, new double[start.Length], new double[count], new double[count * count]);
        for (var node = 0; node < start.Length; node++)
            trial.Prices[node] = start[node] + rise[node * lanes];
        for (var option = 0; option < count; option++)
            Read(option, rise, trial);
        return trial;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(int option, ReadOnlySpan<double> rise, Trial trial)
    {
        var y = target.Moneyness[option];
        var rootTime = Math.Sqrt(target.Time);
        var count = target.Vols.Length;
        var first = Grid.FirstOfStencil(y);
        var price = kinks[option];
        var weight = weights.AsSpan(StencilSize * option, StencilSize);
        for (var k = 0; k < StencilSize; k++)
            price += weight[k] * trial.Prices[first + k];

        var wanted = target.Vols[option] * rootTime;
        var deviation = Math.Max(LeastVolShare * wanted, Black.ImpliedDeviation(y, price, wanted));
        trial.Vols[option] = deviation / rootTime;
        var scale = 1 / (Bump * rootTime * Math.Max(LeastVega, Black.Vega(y, deviation)));
        for (var k = 0; k < StencilSize; k++)
        {
            var row = rise.Slice((first + k) * system.Lanes, system.Lanes);
            for (var node = 0; node < count; node++)
                trial.Slopes[option * count + node] += scale * weight[k] * (row[node + 1] - row[0]);
        }
    }

    /// <summary><paramref name="Slopes"/> holds ∂vol/∂ln σ, a row an option.</summary>
    internal sealed record Trial(double[] LogVols, double[] Prices, double[] Vols, double[] Slopes);
}
