using System.Buffers;
using System.Runtime.CompilerServices;

namespace LsvStream.Quant.Backward.Stepping;

/// <summary>Rows of registers, zero at first. They are borrowed, since each is large enough to stall the collector.</summary>
internal sealed class PooledTable : IDisposable
{
    private readonly Floats[] cells;
    private readonly int rows, width;

    public PooledTable(int rows, int width)
    {
        this.rows = rows;
        this.width = width;
        cells = ArrayPool<Floats>.Shared.Rent(rows * width);
        Cells.Clear();
    }

    public Span<Floats> Cells => cells.AsSpan(0, rows * width);

    public Span<Floats> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(cells, row * width, width);
    }

    public void Dispose() => ArrayPool<Floats>.Shared.Return(cells);
}
