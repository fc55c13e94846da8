using LsvStream.Quant.Backward.Grids;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Backward.Stepping;

/// <summary>Runs solves of one shape side by side. No lane reads another, so a result never depends on its company.</summary>
internal sealed class Batch : IDisposable
{
    private readonly GridShape shape;
    private readonly PooledTable[] tables;
    private readonly VarianceLine line;
    private readonly AdiStep adi;
    private readonly RateMixer mixer;
    private readonly BatchLane[] lanes;

    public Batch(Solve[] solves)
    {
        shape = solves[0].Grid.Shape;
        var rows = new SpotRow[shape.SpotNodes];
        tables = [.. Enumerable.Range(0, shape.RateNodes).Select(_ => new PooledTable(rows.Length, shape.VarianceNodes))];
        line = new(shape.VarianceNodes);
        adi = new(rows, line);
        mixer = new(shape.RateNodes, rows, line);
        lanes = [.. solves.Select((solve, lane) => new BatchLane(solve, lane, rows, tables))];
        foreach (var (lane, solve) in solves.Index())
        {
            line.Place(lane, solve.Grid.VarianceNodes());
            mixer.Place(lane, solve.Grid.Plan.RateNodes);
        }
    }

    /// <summary>Each solve's domestic value today.</summary>
    /// <param name="beforeStep">Called before each step; it may pause the thread, or throw to stop.</param>
    public double[] Run(Action beforeStep)
    {
        var terms = default(StepTerms);
        var ends = new EndChanges[shape.RateNodes];
        for (var step = shape.Periods * shape.StepsAPeriod - 1; step >= 0; step--)
        {
            beforeStep();
            foreach (var lane in lanes)
            {
                if ((step + 1) % shape.StepsAPeriod == 0)
                    lane.Open(step / shape.StepsAPeriod);
                lane.Load(step, ref terms, ends);
            }
            line.Prepare(terms);
            for (var node = 0; node < tables.Length; node++)
                adi.Advance(tables[node], terms, MulAdd(terms.Spread, mixer.Values[node], terms.Drift), ends[node]);
            mixer.Mix(tables, terms);
        }
        return Array.ConvertAll(lanes, lane => lane.Value);
    }

    public void Dispose()
    {
        adi.Dispose();
        mixer.Dispose();
        Array.ForEach(tables, table => table.Dispose());
    }
}
