using System.Runtime.CompilerServices;
using LsvStream.Quant.Backward.Stepping;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Backward.Response;

/// <summary>
/// The transpose of <see cref="RateMixer"/>, with the derivative of its correlation term in the leverage.
/// </summary>
internal sealed class TransposedMixer(RateMixer mixer, SpotRow[] rows, VarianceLine line)
{
    private readonly int count = mixer.Values.Length, width = line.Nodes.Length;
    private readonly Floats[][] old = [.. mixer.Values.Select(_ => TransposedStep.NewTable(rows, line))];
    private readonly Floats[] slope = TransposedStep.NewTable(rows, line);
    private readonly Floats[] withSpot = TransposedStep.NewTable(rows, line);
    private readonly Floats[] onSlope = TransposedStep.NewTable(rows, line);

    /// <summary>Moves the chances between the rate nodes, as a step starts.</summary>
    public void Mix(Floats[][] chances, Tape tape, int step, in StepTerms terms, Floats[] gradient)
    {
        if (count == 1)
            return;
        mixer.Prepare(terms.Persistence);
        for (var node = 0; node < count; node++)
        {
            chances[node].CopyTo(old[node], 0);
            Array.Clear(chances[node]);
        }
        for (var from = 0; from < count; from++)
        {
            for (var to = 0; to < count; to++)
                AddMultiple(mixer.Transition[from * count + to], old[from], chances[to]);
            if (!terms.IsCorrelatedWithRates)
                continue;
            Array.Clear(slope);
            for (var to = 0; to < count; to++)
                AddMultiple(mixer.ExpectedSlope[from * count + to], tape.After(step, to), slope);
            Correlate(old[from], mixer.SpotCovariance(from, terms), terms.Quanto, gradient);
            for (var to = 0; to < count; to++)
                AddMultiple(mixer.ExpectedSlope[from * count + to], onSlope, chances[to]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMultiple(Floats multiple, ReadOnlySpan<Floats> table, Span<Floats> sum)
    {
        for (var k = 0; k < sum.Length; k++)
            sum[k] = MulAdd(multiple, table[k], sum[k]);
    }

    /// <summary>Finds the chances' weight on P ∂u U through α√V (c S∂S + q), and that term's derivative in α.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correlate(Floats[] chances, Floats covariance, Floats quanto, Floats[] gradient)
    {
        for (var i = 1; i < rows.Length - 1; i++)
        {
            for (int j = 0, k = i * width; j < width; j++, k++)
            {
                var weight = chances[k] * line.Nodes[j].Root;
                gradient[i] += weight * MulAdd(covariance, rows[i].Slope(slope, k, width), quanto * slope[k]);
                withSpot[k] = weight * rows[i].Leverage * covariance;
                onSlope[k] = weight * rows[i].Leverage * quanto;
            }
        }
        SpotDerivatives.AddTransposedSlope(rows, withSpot, onSlope);
    }
}
