using LsvStream.Quant.Backward.Grids;

namespace LsvStream.Quant.Backward;

/// <summary>One backward solve: a claim on one grid, from one spot.</summary>
/// <param name="grid">The claim, its model and the grid.</param>
/// <param name="logMove">A move of ln S₀ that takes the forwards and the leverage with it.</param>
internal sealed class Solve(ClaimGrid grid, double logMove = 0)
{
    public ClaimGrid Grid => grid;

    public double Spot { get; } = grid.Domain.Model.Spot * Math.Exp(logMove);

    /// <summary>The claim's domestic value, once solved.</summary>
    public double Value { get; private set; }

    public bool IsSolved { get; private set; }

    public void Finish(double value)
    {
        Value = value;
        IsSolved = true;
    }
}
