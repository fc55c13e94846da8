namespace LsvStream.Quant.Backward.Stepping;

/// <summary>One spot node of a batch: its weights on the differences to its two neighbours, and its leverage.</summary>
/// <remarks>The differences are taken in S, so a payoff that is linear in spot is carried exactly.</remarks>
internal struct SpotRow
{
    /// <summary>Of S ∂/∂S.</summary>
    public Floats SlopeDown, SlopeUp;

    /// <summary>Of ½ S² ∂²/∂S².</summary>
    public Floats CurvatureDown, CurvatureUp;

    /// <summary>α over the current step.</summary>
    public Floats Leverage;

    /// <summary>Places a lane's node, given the relative gaps to the spots below and above.</summary>
    public void Place(int lane, double gapDown, double gapUp)
    {
        var down = 1 / (gapDown * (gapDown + gapUp));
        var up = 1 / (gapUp * (gapDown + gapUp));
        SlopeDown.Set(lane, -gapUp * down);
        SlopeUp.Set(lane, gapDown * up);
        CurvatureDown.Set(lane, down);
        CurvatureUp.Set(lane, up);
    }
}
