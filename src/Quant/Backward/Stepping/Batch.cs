using LsvStream.Quant.Backward.Grids;
using LsvStream.Quant.Backward.Response;

namespace LsvStream.Quant.Backward.Stepping;

/// <summary>Runs solves of one shape side by side. No lane reads another, so company never changes a result.</summary>
internal sealed class Batch : IDisposable
{
    private readonly GridShape shape;
    private readonly PooledTable[] tables;
    private readonly EndChanges[] ends;
    private readonly AdiStep adi;

    public Batch(Solve[] solves)
    {
        shape = solves[0].Grid.Shape;
        Rows = new SpotRow[shape.SpotNodes];
        Line = new(shape.VarianceNodes);
        Mixer = new(shape.RateNodes, Rows, Line);
        tables = [.. Mixer.Values.Select(_ => new PooledTable(shape.SpotNodes, shape.VarianceNodes))];
        ends = new EndChanges[shape.RateNodes];
        adi = new(Rows, Line);
        Lanes = [.. solves.Select((solve, lane) => new BatchLane(solve, lane, Rows, tables))];
        foreach (var (lane, solve) in solves.Index())
        {
            Line.Place(lane, solve.Grid.VarianceNodes);
            Mixer.Place(lane, solve.Grid.Plan.RateNodes);
        }
    }

    public SpotRow[] Rows { get; }

    public VarianceLine Line { get; }

    public RateMixer Mixer { get; }

    public BatchLane[] Lanes { get; }

    /// <summary>Steps from the expiries back to today, where each lane then has its value.</summary>
    /// <param name="beforeStep">Called before each step; it may pause the thread, or throw to stop.</param>
    /// <param name="tape">Records the steps, if a forward pass is to follow.</param>
    public void Run(Action beforeStep, Tape? tape = null)
    {
        for (var step = shape.Periods * shape.StepsAPeriod - 1; step >= 0; step--)
        {
            beforeStep();
            for (var lane = 0; (step + 1) % shape.StepsAPeriod == 0 && lane < Lanes.Length; lane++)
                Lanes[lane].Open(step / shape.StepsAPeriod);
            var terms = Load(step);
            for (var node = 0; node < tables.Length; node++)
            {
                if (tape is not null)
                    tables[node].Cells.CopyTo(tape.Before(step, node));
                var trial = tape is null ? [] : tape.Trial(step, node);
                adi.Advance(tables[node], terms, Mixer.Drift(node, terms), ends[node], trial);
                if (tape is not null)
                    tables[node].Cells.CopyTo(tape.After(step, node));
            }
            Mixer.Mix(tables, terms);
        }
    }

    /// <summary>Sets the rows' leverage and the variance line for a step, and gives its other coefficients.</summary>
    public StepTerms Load(int step)
    {
        var terms = default(StepTerms);
        foreach (var lane in Lanes)
            lane.Load(step, ref terms, ends);
        Line.Prepare(terms);
        return terms;
    }

    public void Dispose()
    {
        adi.Dispose();
        Mixer.Dispose();
        Array.ForEach(tables, table => table.Dispose());
    }
}
