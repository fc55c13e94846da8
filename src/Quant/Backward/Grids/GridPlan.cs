using LsvStream.Quant.Backward.Rates;

namespace LsvStream.Quant.Backward.Grids;

/// <summary>The whole numbers that lay out a claim's grids.</summary>
/// <remarks>
/// Solves whose difference is taken, for a Greek or a risk, share one plan. The grid's error is then a smooth function
/// of what was moved, and cancels.
/// </remarks>
/// <param name="Coarsest">The sizes before any refinement.</param>
/// <param name="CellsBelowSpot">On the coarsest grid; null when spot is too near a barrier to be a node.</param>
/// <param name="CellsBelowVariance">On the coarsest grid.</param>
/// <param name="RateNodes">The values that the rates' difference takes.</param>
internal sealed record GridPlan(GridShape Coarsest, int? CellsBelowSpot, int CellsBelowVariance, RateNodes RateNodes)
{
    /// <summary>With fewer cells to a barrier, a move of spot would stretch them enough to spoil gamma.</summary>
    private const int LeastCellsToBarrier = 5;

    /// <summary>
    /// Moved below the mean when the variance can reach zero: most of a barrier's error is made there.
    /// </summary>
    private const int CellsForZeroVariance = 2;

    public bool IsNearBarrier => CellsBelowSpot is null;

    public static GridPlan Of(ClaimDomain domain)
    {
        var rateNodes = RateNodes.For(domain.Rates);
        var spotAxis = domain.SpotAxis(domain.Periods[0], domain.Model.Spot).Axis;
        var below = spotAxis.CellsBelowZero(GridShape.CoarseSpotCells);
        var isNearBarrier = Math.Min(below, GridShape.CoarseSpotCells - below) < LeastCellsToBarrier;
        return new(
            new(Refinement: 1, domain.HasRandomVariance, rateNodes.Count, domain.Periods.Length),
            isNearBarrier ? null : below,
            domain.HasRandomVariance ? CellsBelowMean(domain.VarianceAxis, GridShape.CoarseVarianceCells) : 0,
            rateNodes);
    }

    public static int CellsBelowMean(SinhAxis variance, int cells) =>
        variance.CellsBelowZero(cells) + (variance.Low <= -1 ? CellsForZeroVariance : 0);
}
