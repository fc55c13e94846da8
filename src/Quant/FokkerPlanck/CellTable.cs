using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LsvStream.Quant.FokkerPlanck;

/// <summary>A value for each cell, a row to each z node, padded so that every cell has neighbours to read.</summary>
internal readonly struct CellTable(int rows, int columns)
{
    private readonly float[] values = new float[(rows + 2) * columns];

    public Span<float> Row(int row) => values.AsSpan((row + 1) * columns, columns);

    /// <summary>The cells as SIMD registers, each replaced by the one <paramref name="offset"/> places on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Floats> Cells(int offset = 0) => MemoryMarshal.Cast<float, Floats>(values.AsSpan(columns + offset, rows * columns));
}
