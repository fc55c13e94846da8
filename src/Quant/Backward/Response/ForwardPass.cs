using LsvStream.Quant.Backward.Stepping;

namespace LsvStream.Quant.Backward.Response;

/// <summary>
/// Finds how solves answer the leverage at every spot and time, by one backward and one forward pass.
/// </summary>
internal static class ForwardPass
{
    /// <summary>One for each of a batch of solves, which must have one period.</summary>
    public static LeverageResponse[] Run(Solve[] solves, Action beforeStep)
    {
        var shape = solves[0].Grid.Shape;
        using var batch = new Batch(solves);
        using var tape = new Tape(shape);
        batch.Run(beforeStep, tape);

        var forward = new TransposedStep(batch.Rows, batch.Line);
        var mixer = new TransposedMixer(batch.Mixer, batch.Rows, batch.Line);
        var derivative = new LeverageGradient(batch.Rows, batch.Line);
        Floats[][] chances = [.. batch.Mixer.Values.Select(_ => TransposedStep.NewTable(batch.Rows, batch.Line))];
        Array.ForEach(batch.Lanes, lane => lane.WriteReadingWeights(chances));
        var gradients = new Floats[shape.StepsAPeriod][];
        for (var step = 0; step < gradients.Length; step++)
        {
            beforeStep();
            var terms = batch.Load(step);
            gradients[step] = new Floats[shape.SpotNodes];
            mixer.Mix(chances, tape, step, terms, gradients[step]);
            for (var node = 0; node < chances.Length; node++)
            {
                forward.Advance(chances[node], terms, batch.Mixer.Drift(node, terms));
                derivative.Add(tape, step, node, forward, terms, gradients[step]);
            }
        }
        return [.. solves.Select((solve, lane) =>
            new LeverageResponse(solve.Grid, batch.Lanes[lane].Nodes, gradients, lane))];
    }
}
