using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.FokkerPlanck;

/// <summary>A value for each cell, a row to each z node, with a spare row at each end for stencils.</summary>
internal readonly struct CellTable(int rows, int columns)
{
    private readonly float[] values = new float[(rows + 2) * columns];

    /// <summary>The cells as SIMD registers.</summary>
    public Span<Floats> Registers => MemoryMarshal.Cast<float, Floats>(values.AsSpan(columns, rows * columns));

    public Span<float> Row(int row) => values.AsSpan((row + 1) * columns, columns);

    /// <summary>The registers, with each cell replaced by the one <paramref name="offset"/> places on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellView Cells(int offset = 0) => new(values.AsSpan(columns + offset, rows * columns));
}

/// <summary>Registers without bounds checks, which would double the time of a stencil on ten tables.</summary>
internal readonly ref struct CellView
{
    private readonly ref Floats first;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellView(Span<float> cells)
    {
        Debug.Assert(cells.Length % Lanes.Count == 0, "A table holds whole registers.");
        first = ref Unsafe.As<float, Floats>(ref MemoryMarshal.GetReference(cells));
    }

    public ref Floats this[nint index] => ref Unsafe.Add(ref first, index);
}
