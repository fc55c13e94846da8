using LsvStream.Quant.Backward.Grids;

namespace LsvStream.Quant.Backward.Stepping;

/// <summary>
/// Carries a lane's values from a later period's grid to the one before, as a window opens or closes.
/// </summary>
/// <param name="laterAxis">The later period's axis.</param>
/// <param name="laterSpots">Its nodes.</param>
/// <param name="touch">What spot beyond one of its barriers is worth as the period starts.</param>
internal sealed class PeriodHandover(SpotAxis laterAxis, double[] laterSpots, TouchValue touch)
{
    public void Carry(PooledTable[] tables, int lane, double[] spots)
    {
        var samples = HatAverage.Samples(spots, laterSpots[0], laterSpots[^1]);
        var width = tables[0][0].Length;
        var sampled = new double[width];
        for (var node = 0; node < tables.Length; node++)
        {
            var values = new double[spots.Length * width];
            foreach (var sample in samples)
            {
                Read(tables[node], lane, node, sample.Spot, sampled);
                for (var j = 0; j < width; j++)
                {
                    values[sample.Cell * width + j] += sample.LowerWeight * sampled[j];
                    values[(sample.Cell + 1) * width + j] += sample.UpperWeight * sampled[j];
                }
            }
            var cells = tables[node].Cells;
            for (var k = 0; k < values.Length; k++)
                cells[k].Set(lane, values[k]);
        }
    }

    /// <summary>The later solution at a spot, for each variance. It is flat beyond an open end.</summary>
    private void Read(PooledTable table, int lane, int node, double spot, double[] result)
    {
        var passed = spot < laterSpots[0] ? laterAxis.Lower : spot > laterSpots[^1] ? laterAxis.Upper : null;
        Array.Fill(result, passed is null ? 0 : touch.Value(passed, spot, node));
        if (passed is not null)
            return;
        var taps = Interpolation.At(laterSpots, Math.Clamp(spot, laterSpots[0], laterSpots[^1]));
        for (var j = 0; j < result.Length; j++)
            result[j] = taps.Read(table, j, lane);
    }
}
