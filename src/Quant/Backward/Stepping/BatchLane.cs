using LsvStream.Quant.Backward.Grids;
using LsvStream.Quant.Simulation;
using Barrier = LsvStream.Quant.Claims.Barrier;

namespace LsvStream.Quant.Backward.Stepping;

/// <summary>
/// One solve's part in a batch: its spot nodes, its leverage, and its values on the edges of the grid.
/// </summary>
/// <remarks>Values are domestic amounts at the claim's delivery, so nothing is discounted along the way.</remarks>
internal sealed class BatchLane(Solve solve, int lane, SpotRow[] rows, PooledTable[] tables)
{
    private readonly ClaimDomain domain = solve.Grid.Domain;
    private readonly Floats[] nodes = NewNodeRow(rows), scratch = NewNodeRow(rows), leverage = NewNodeRow(rows);
    private SpotAxis axis;

    /// <summary>The exchange rate at each node, as it stands at the expiry.</summary>
    private double[] spots = [];

    private ClaimGrid Grid => solve.Grid;

    /// <summary>The value at today's spot and variance, once the batch has reached today.</summary>
    public double Value
    {
        get
        {
            var weights = Grid.Plan.RateNodes.Weights;
            var taps = AtSpot;
            double sum = 0;
            for (var node = 0; node < tables.Length; node++)
                sum += weights[node] * taps.Read(tables[node], Grid.VarianceIndex, lane);
            return sum * domain.Claim.Settlement.Discount;
        }
    }

    /// <summary>The spot nodes in the grid's coordinate, packed into registers.</summary>
    public Floats[] Nodes => nodes;

    private Interpolation AtSpot => Interpolation.At(spots, solve.Spot * Math.Exp(domain.Origin(domain.Expiry)));

    /// <summary>Writes the weight that <see cref="Value"/> gives each inner cell of each rate node's table.</summary>
    public void WriteReadingWeights(Floats[][] weights)
    {
        var taps = AtSpot;
        foreach (var (tap, weight) in taps.Weights.Index())
        {
            var row = taps.First + tap;
            for (var node = 0; row > 0 && row < rows.Length - 1 && node < weights.Length; node++)
            {
                var share = weight * Grid.Plan.RateNodes.Weights[node] * domain.Claim.Settlement.Discount;
                weights[node][row * Grid.Shape.VarianceNodes + Grid.VarianceIndex].Set(lane, share);
            }
        }
    }

    /// <summary>Lays out a period's grid, and fills it with the values at the period's end.</summary>
    public void Open(int period)
    {
        var laterAxis = axis;
        var laterSpots = spots;
        PlaceNodes(period);
        var lastStep = (period + 1) * Grid.Shape.StepsAPeriod;
        var end = Boundaries(lastStep);
        if (lastStep == Grid.Steps.Length)
            WritePayoff();
        else
            new PeriodHandover(laterAxis, laterSpots, end).Carry(tables, lane, spots);
        for (var node = 0; node < tables.Length; node++)
        {
            if (axis.Lower is { } lower)
                Fill(tables[node][0], end.Value(lower, spots[0], node));
            if (axis.Upper is { } upper)
                Fill(tables[node][rows.Length - 1], end.Value(upper, spots[^1], node));
        }
    }

    /// <summary>Writes this lane of a step's coefficients, and of the changes on each rate node's ends.</summary>
    public void Load(int step, ref StepTerms terms, EndChanges[] ends)
    {
        terms.SetTheta(lane, domain.Model.Dynamics.Variance.Rho);
        terms.Load(lane, Grid.Steps[step]);
        domain.Model.Leverage.RootMeanSquare(Grid.Steps[step].Span, nodes, scratch, leverage);
        var alphas = leverage.Scalars();
        for (var i = 0; i < rows.Length; i++)
            rows[i].Leverage.Set(lane, alphas[i]);

        var start = Boundaries(step);
        double Change(Barrier? barrier, int row, int node) =>
            barrier is null ? 0 : start.Value(barrier, spots[row], node) - tables[node][row][0][lane];
        for (var node = 0; node < ends.Length; node++)
        {
            ends[node].Lower.Set(lane, Change(axis.Lower, 0, node));
            ends[node].Upper.Set(lane, Change(axis.Upper, rows.Length - 1, node));
        }
    }

    private static Floats[] NewNodeRow(SpotRow[] rows) => new Floats[(rows.Length + Lanes.Count - 1) / Lanes.Count];

    private TouchValue Boundaries(int step) => step < Grid.Steps.Length
        ? new(domain, Grid.Plan.RateNodes, Grid.Steps[step].Span.Start, Grid.Steps[step].Rates.BondSlope)
        : new(domain, Grid.Plan.RateNodes, domain.Expiry, BondSlope: 0);

    private void PlaceNodes(int period)
    {
        axis = domain.SpotAxis(domain.Periods[period], solve.Spot);
        var cells = rows.Length - 1;
        var z = period == 0 && Grid.SpotIndex is { } index
            ? axis.Axis.NodesThroughZero(cells, index)
            : axis.Axis.Nodes(cells);
        var origin = solve.Spot * Math.Exp(domain.Origin(domain.Expiry));
        spots = Array.ConvertAll(z, node => origin * Math.Exp(node));
        for (var i = 0; i < z.Length; i++)
            nodes.Scalars()[i] = (float)z[i];
        for (var i = 1; i < cells; i++)
            rows[i].Place(lane, 1 - spots[i - 1] / spots[i], spots[i + 1] / spots[i] - 1);
    }

    private void WritePayoff()
    {
        var payoff = domain.Claim.Payoff;
        var values = new double[spots.Length];
        foreach (var sample in HatAverage.Samples(spots, payoff.From, payoff.To))
        {
            values[sample.Cell] += sample.LowerWeight * payoff.At(sample.Spot);
            values[sample.Cell + 1] += sample.UpperWeight * payoff.At(sample.Spot);
        }
        foreach (var table in tables)
        {
            for (var i = 0; i < values.Length; i++)
                Fill(table[i], values[i]);
        }
    }

    private void Fill(Span<Floats> row, double value)
    {
        foreach (ref var cell in row)
            cell.Set(lane, value);
    }
}
