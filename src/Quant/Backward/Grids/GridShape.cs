namespace LsvStream.Quant.Backward.Grids;

/// <summary>The sizes of a solve. Solves of one shape share a batch, one to each SIMD lane.</summary>
/// <param name="Refinement">How many cells and steps stand for each of the coarsest grid's.</param>
/// <param name="HasRandomVariance">Whether the variance needs an axis.</param>
/// <param name="RateNodes">How many values the rates' difference takes.</param>
/// <param name="Periods">How many sets of barriers follow each other.</param>
internal readonly record struct GridShape(int Refinement, bool HasRandomVariance, int RateNodes, int Periods)
{
    // The coarsest grid. With its halving it extrapolates a touch to about 0.01% of the payout.
    public const int CoarseSpotCells = 44, CoarseVarianceCells = 16, CoarseSteps = 16;

    public int SpotNodes => Refinement * CoarseSpotCells + 1;

    public int VarianceNodes => HasRandomVariance ? Refinement * CoarseVarianceCells + 1 : 1;

    public int StepsAPeriod => Refinement * CoarseSteps;

    /// <summary>The values for one rate node.</summary>
    public int Cells => SpotNodes * VarianceNodes;

    /// <summary>Proportional to the time that a batch takes.</summary>
    public long Work => (long)Cells * RateNodes * StepsAPeriod * Periods;
}
