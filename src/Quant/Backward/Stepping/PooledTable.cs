using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Backward.Stepping;

/// <summary>Rows of registers, zero at first. They are borrowed, since so much garbage would stall marking.</summary>
internal sealed class PooledTable : IDisposable
{
    /// <summary>A register that straddles two cache lines costs two accesses, so a table starts on a line.</summary>
    private const int CacheLineBytes = 64;

    private readonly float[] storage;
    private readonly int first, count, width;

    public PooledTable(int rows, int width)
    {
        this.width = width;
        count = rows * width;
        storage = ArrayPool<float>.Shared.Rent(count * Lanes.Count + CacheLineBytes / sizeof(float));

        // The collector may move the array later, which costs only speed.
        var address = Unsafe.ByteOffset(ref Unsafe.NullRef<float>(), ref storage[0]);
        first = (int)(-address & (CacheLineBytes - 1)) / sizeof(float);
        Cells.Clear();
    }

    public Span<Floats> Cells
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<float, Floats>(ref storage[first]), count);
    }

    public Span<Floats> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Cells.Slice(row * width, width);
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(storage);
}
