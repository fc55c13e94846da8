using LsvStream.Quant.Backward.Grids;
using LsvStream.Quant.Backward.Stepping;
using LsvStream.Quant.Products.Strips;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Backward.Strips;

/// <summary>A strip as one day sees it, stepped back with a level of its target to each SIMD lane.</summary>
/// <remarks>Values are in today's money, under the forward measure of the last fixing.</remarks>
internal sealed class StripSolve : IDisposable
{
    private readonly StripGrid grid;
    private readonly StripRest strip;
    private readonly GridStep[][] steps;
    private readonly SpotRow[] rows;
    private readonly VarianceLine line;
    private readonly RateMixer mixer;
    private readonly AdiStep adi;
    private readonly Floats[] nodes, scratch, leverage;

    // The same tables: by rate node and then register, and the other way round.
    private readonly PooledTable[][] byNode, byRegister;

    /// <summary>The fall in ln of the last fixing's bond for each unit of the rates' factor.</summary>
    private double bondSlope;

    public StripSolve(StripGrid grid, StripRest strip, int registers)
    {
        this.grid = grid;
        this.strip = strip;
        steps = grid.StepsTo(strip.Fixings);
        rows = new SpotRow[grid.Spots.Length];
        line = new(grid.Variances.Length);
        mixer = new(grid.RateNodes.Count, rows, line);
        adi = new(rows, line);
        nodes = new Floats[(rows.Length + Lanes.Count - 1) / Lanes.Count];
        scratch = new Floats[nodes.Length];
        leverage = new Floats[nodes.Length];
        PooledTable NewTable(int _) => new(rows.Length, grid.Variances.Length);
        byNode = [.. mixer.Values.Select(_ => Enumerable.Range(0, registers).Select(NewTable).ToArray())];
        byRegister = [.. Enumerable.Range(0, registers).Select(k => Array.ConvertAll(byNode, tables => tables[k]))];
        PlaceNodes();
    }

    /// <summary>Whether a fixing, by its place among all the strip's, is still to come on this day.</summary>
    public bool Has(int fixing) => fixing >= strip.Fixings[0].Index;

    /// <summary>Takes one spot node back over a fixing.</summary>
    public void Fix(int fixing, int row, FixingMap map)
    {
        var own = strip.Fixings[fixing - strip.Fixings[0].Index];
        for (var node = 0; node < byNode.Length; node++)
        {
            var interest = 1 + bondSlope * grid.RateNodes.Values[node];
            map.Apply(byNode[node], row, (float)(own.Weight * own.Point.DomesticDiscount * interest));
        }
    }

    /// <summary>Goes back from just before a fixing to just after the one before it.</summary>
    public void StepBackFrom(int fixing)
    {
        foreach (var step in steps[fixing - strip.Fixings[0].Index].Reverse())
        {
            var terms = Load(step);
            foreach (var tables in byRegister)
            {
                for (var node = 0; node < tables.Length; node++)
                    adi.Advance(tables[node], terms, mixer.Drift(node, terms), ends: default, keptTrial: []);
                mixer.Mix(tables, terms);
            }
            bondSlope = step.Rates.BondSlope;
        }
    }

    /// <summary>The value at today's spot and variance, at a place among the levels, once today is reached.</summary>
    public double ValueAt(double place)
    {
        double AtLevel(int level) => byRegister[level / Lanes.Count]
            .Select((table, node) =>
                grid.RateNodes.Weights[node] * table[grid.SpotIndex][grid.VarianceIndex][level % Lanes.Count])
            .Sum();
        return double.Lerp(AtLevel((int)place), AtLevel((int)Math.Ceiling(place)), place % 1);
    }

    public void Dispose()
    {
        adi.Dispose();
        mixer.Dispose();
        foreach (var table in byNode.SelectMany(tables => tables))
            table.Dispose();
    }

    private void PlaceNodes()
    {
        var spots = grid.Spots;
        for (var i = 0; i < rows.Length; i++)
            nodes.Scalars()[i] = (float)grid.LogSpots[i];
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            line.Place(lane, grid.Variances);
            mixer.Place(lane, grid.RateNodes);
            for (var i = 1; i < rows.Length - 1; i++)
                rows[i].Place(lane, 1 - spots[i - 1] / spots[i], spots[i + 1] / spots[i] - 1);
        }
    }

    private StepTerms Load(GridStep step)
    {
        var terms = default(StepTerms);
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            terms.SetTheta(lane, grid.Model.Dynamics.Variance.Rho);
            terms.Load(lane, step);
        }
        grid.Model.Leverage.RootMeanSquare(step.Span, nodes, scratch, leverage);
        var alphas = leverage.Scalars();
        for (var i = 0; i < rows.Length; i++)
            rows[i].Leverage = Lanes.All(alphas[i]);
        line.Prepare(terms);
        return terms;
    }
}
