using System.Runtime.CompilerServices;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.FokkerPlanck;

/// <summary>Rates at which mass moves to the neighbouring variance nodes, the same in every row.</summary>
internal sealed class RowRates(int columns)
{
    private readonly CellTable down = new(1, columns), up = new(1, columns);

    public float Down(int column) => down.Row(0)[column];

    public float Up(int column) => up.Row(0)[column];

    public void Set(int column, double toLower, double toUpper)
    {
        down.Row(0)[column] = (float)toLower;
        up.Row(0)[column] = (float)toUpper;
    }

    /// <summary>Adds <paramref name="weight"/> times each cell's net inflow to <paramref name="sum"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddFlow(CellTable mass, float weight, CellTable sum)
    {
        CellView total = sum.Cells(), here = mass.Cells(), below = mass.Cells(-1), above = mass.Cells(1);
        nint stride = columns / Count;
        nint count = sum.Registers.Length;
        for (nint j = 0; j < stride; j++)
        {
            var fromBelow = up.Cells(-1)[j] * weight;
            var fromAbove = down.Cells(1)[j] * weight;
            var leaving = (down.Cells()[j] + up.Cells()[j]) * -weight;
            for (var i = j; i < count; i += stride)
            {
                var staying = MulAdd(leaving, here[i], total[i]);
                total[i] = MulAdd(fromBelow, below[i], MulAdd(fromAbove, above[i], staying));
            }
        }
    }
}
