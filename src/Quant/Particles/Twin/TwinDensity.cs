using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;

namespace LsvStream.Quant.Particles.Twin;

/// <summary>The twin's discounted law of y, V and X, on one grid, as a series of Hermite polynomials in X.</summary>
/// <remarks>
/// Moment n is hₙ = E[D Heₙ(X/√s); y, V] / √n!. Each obeys the two-factor Fokker–Planck equation, with the terms of
/// <see cref="MomentCoupling"/> taken explicitly, like the cross term. h₀ gives E[V|y] and h₁ the rates' term.
/// </remarks>
internal sealed class TwinDensity
{
    /// <summary>
    /// The most of a cell that the fastest wave may cross in one step, for the explicit terms to hold.
    /// </summary>
    private const double MaxCourant = 0.9;

    /// <summary>Bounds the work where the rates swamp the market, and the leverage is at its floor anyway.</summary>
    private const int MaxParts = 32;

    /// <summary>
    /// The term leans on its inner neighbour below about this density in z, where the series ripples.
    /// </summary>
    private const double TrustedDensity = 1e-5;

    private readonly HestonParameters heston;
    private readonly MoneynessGrid grid;
    private readonly double[] x;
    private readonly AdiOperator generator;
    private readonly MomentCoupling coupling;
    private readonly MassReader reader;
    private readonly CellTable[] moments, changes, trials;
    private readonly RateSums sums;
    private readonly double[] ownShare, growth, flux;

    public TwinDensity(HestonParameters heston, MoneynessGrid grid, double[] x, int highestMoment)
    {
        this.heston = heston;
        this.grid = grid;
        this.x = x;
        generator = new(heston, grid.Nodes, x);
        coupling = new(heston, grid.Nodes, x);
        reader = new(grid, x);
        CellTable[] Tables() => [.. Enumerable.Range(0, highestMoment + 1).Select(_ => generator.NewTable())];
        moments = Tables();
        changes = Tables();
        trials = Tables();
        foreach (var moment in moments)
            moment.Registers.Fill(new(GaussianStart.Background));
        sums = new(grid.Count);
        growth = new double[grid.Count];
        flux = new double[grid.Count];
        Term = new double[grid.Count];
        ConditionalVariance = new double[grid.Count];

        // The central slope of a payoff at its own kink.
        ownShare = [.. grid.Nodes.Select((z, k) => 0.5 * (z - grid.Nodes[Math.Max(k - 1, 0)]) / grid.Cells[k])];
    }

    /// <summary>Q/(½K²C_KK) at the end of the latest step.</summary>
    public double[] Term { get; }

    /// <summary>E[DV|y] / E[D|y] there.</summary>
    public double[] ConditionalVariance { get; }

    public void Advance(TwinRate rate, ReadOnlySpan<double> leverage)
    {
        var step = rate.Time;
        if (step.Start == 0)
            GaussianStart.Fill(moments[0], heston, grid, x, step, leverage[grid.Centre]);
        var parts = step.Start == 0 ? 0 : Parts(rate);
        for (var part = 0; part < parts; part++)
        {
            double At(int k) => double.Lerp(step.Start, step.End, (double)k / parts);
            Step(step.Part(At(part), At(part + 1)), rate, leverage);
        }
        reader.Read(moments[0], heston.Mean(step.End), ConditionalVariance, sums.Discount);
        ReadTerm(rate);
    }

    private int Parts(TwinRate rate)
    {
        // Waves move at √s times the roots of the first Hermite polynomial left out, the largest near 2√n − 1.
        var largestRoot = 2 * Math.Sqrt(moments.Length - 1) - 1;
        var fastest = largestRoot * Math.Sqrt(rate.EndVariance) + Math.Abs(rate.Drift);
        var cell = grid.Cells[grid.Centre] * rate.Time.EndWidth;
        return (int)Math.Clamp(Math.Ceiling(fastest * rate.Time.Length / (MaxCourant * cell)), 1, MaxParts);
    }

    private void Step(TimeStep step, TwinRate rate, ReadOnlySpan<double> leverage)
    {
        generator.Prepare(step, leverage);
        coupling.Prepare(step, rate, leverage);
        for (var n = 0; n < moments.Length; n++)
        {
            changes[n].Registers.Clear();
            coupling.Add(moments, n, 1, changes[n]);
            generator.Predict(moments[n], changes[n], trials[n]);
        }
        for (var n = 0; n < moments.Length; n++)
            coupling.Add(trials, n, 0.5f, changes[n]);
        for (var n = 0; n < moments.Length; n++)
            generator.Correct(trials[n], changes[n], moments[n]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadTerm(TwinRate rate)
    {
        var width = rate.Time.EndWidth;
        var deviation = Math.Sqrt(rate.EndVariance);
        var first = moments[1].Cells();
        for (int row = 0, i = 0; row < grid.Count; row++)
        {
            Floats total = default;
            for (var end = i + x.Length / Floats.Count; i < end; i++)
                total += first[i];
            var weighted = deviation * Vector.Sum(total);
            growth[row] = Math.Exp(grid.Nodes[row] * width);
            sums.Domestic[row] = rate.DomesticShare * weighted;
            sums.Foreign[row] = (rate.DomesticShare - 1) * weighted * growth[row];
        }
        sums.Flux(growth, ownShare, flux);

        for (var side = -1; side <= 1; side += 2)
        {
            double inner = 0;
            for (var row = grid.Centre; row >= 0 && row < grid.Count; row += side)
            {
                var prior = TrustedDensity * grid.Cells[row];
                Term[row] = (2 * flux[row] * grid.Cells[row] * width + prior * inner) / (sums.Discount[row] + prior);
                inner = Term[row];
            }
        }
    }
}
