using LsvStream.Quant.Backward.Grids;
using LsvStream.Quant.Backward.Stepping;

namespace LsvStream.Quant.Backward.Response;

/// <summary>
/// What a batch's backward pass leaves for the forward one: three tables for each step and rate node.
/// </summary>
internal sealed class Tape(GridShape shape) : IDisposable
{
    private const int TablesEach = 3;

    private readonly PooledTable tables = new(shape.StepsAPeriod * shape.RateNodes * TablesEach, shape.Cells);

    /// <summary>U, the values at the step's end.</summary>
    public Span<Floats> Before(int step, int node) => Table(step, node, 0);

    /// <summary>d, the step's first estimate of their change.</summary>
    public Span<Floats> Trial(int step, int node) => Table(step, node, 1);

    /// <summary>U + e, the values at its start, before the rates move.</summary>
    public Span<Floats> After(int step, int node) => Table(step, node, 2);

    public void Dispose() => tables.Dispose();

    private Span<Floats> Table(int step, int node, int which) =>
        tables[(step * shape.RateNodes + node) * TablesEach + which];
}
