using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Quant.Products.Payoffs;
using static LsvStream.Quant.Simulation.Lanes;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;
using DenseVector = MathNet.Numerics.LinearAlgebra.Double.DenseVector;

namespace LsvStream.Quant.Products.Calls;

/// <summary>A block of paths on a call date, with what a call would have saved the issuer on each.</summary>
internal sealed record CallOutcome(CallState State, Floats[] Saving);

/// <summary>Calls where the regression of the saving on the state is positive.</summary>
internal sealed class CallRule
{
    /// <summary>Only the sign matters, so a second fit favours paths within this share of the first's spread.</summary>
    private const double FocusShare = 0.5;

    /// <summary>Keeps the equations solvable when a factor is constant, as a share of the total weight.</summary>
    private const double Ridge = 1e-5;

    /// <summary>The least spread of savings, for each unit of notional, that counts as any.</summary>
    private const double LeastSpread = 1e-7;

    private readonly CallBasis basis;
    private float[] slopes = new float[CallBasis.Count];

    /// <summary>The mean size of the fitted saving; infinite before the first fit.</summary>
    private double spread = double.PositiveInfinity;

    private CallRule(CallBasis basis) => this.basis = basis;

    public static CallRule Fit(IReadOnlyList<CallOutcome> sample)
    {
        var rule = new CallRule(new([.. sample.Select(outcome => outcome.State)]));
        rule.Refit(sample);
        rule.spread = Math.Max(LeastSpread, sample.Average(outcome => rule.MeanSize(outcome.State)));
        rule.Refit(sample);
        return rule;
    }

    /// <summary>Writes 1 for each path that is called and 0 for each that is not, with a ramp between.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decide(CallState state, float scale, Span<Floats> isCalled)
    {
        var edge = new SoftEdge(SoftEdge.Share * spread);
        Span<Floats> functions = stackalloc Floats[CallBasis.Count];
        for (var i = 0; i < isCalled.Length; i++)
        {
            basis.Fill(state, i, scale, functions);
            isCalled[i] = edge.IsPositive(Saving(functions));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats Saving(ReadOnlySpan<Floats> functions)
    {
        var saving = Floats.Zero;
        for (var k = 0; k < functions.Length; k++)
            saving = MulAdd(functions[k], All(slopes[k]), saving);
        return saving;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MeanSize(CallState state)
    {
        Span<Floats> functions = stackalloc Floats[CallBasis.Count];
        var sum = Floats.Zero;
        for (var i = 0; i < state.Spot.Length; i++)
        {
            basis.Fill(state, i, scale: 1, functions);
            sum += Vector.Abs(Saving(functions));
        }
        return Vector.Sum(sum) / (state.Spot.Length * Floats.Count);
    }

    /// <summary>Weighted least squares, by the normal equations, whose last column holds the savings.</summary>
    private void Refit(IReadOnlyList<CallOutcome> sample)
    {
        var sums = new double[CallBasis.Count, CallBasis.Count + 1];
        foreach (var outcome in sample)
            Accumulate(outcome, sums);
        double Product(int i, int j) =>
            sums[Math.Min(i, j), Math.Max(i, j)] + (i == j && i > 0 ? Ridge * sums[0, 0] : 0);
        var solution = DenseMatrix.Create(CallBasis.Count, CallBasis.Count, Product)
            .Solve(DenseVector.Create(CallBasis.Count, i => sums[i, CallBasis.Count]));
        slopes = [.. solution.Select(slope => (float)slope)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(CallOutcome outcome, double[,] sums)
    {
        const int Columns = CallBasis.Count + 1;
        Span<Floats> row = stackalloc Floats[Columns];
        Span<Floats> products = stackalloc Floats[CallBasis.Count * Columns];
        var perFocus = All(1 / (FocusShare * spread));
        for (var i = 0; i < outcome.Saving.Length; i++)
        {
            basis.Fill(outcome.State, i, scale: 1, row);
            row[^1] = outcome.Saving[i];
            var distance = Saving(row[..^1]) * perFocus;
            var root = Floats.One / MulAdd(distance, distance, Floats.One);
            for (var first = 0; first < CallBasis.Count; first++)
            {
                var weighted = row[first] * root * root;
                for (var second = first; second < Columns; second++)
                    products[first * Columns + second] += weighted * row[second];
            }
        }
        for (var k = 0; k < products.Length; k++)
            sums[k / Columns, k % Columns] += Vector.Sum(products[k]);
    }
}
