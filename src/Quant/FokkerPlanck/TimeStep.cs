namespace LsvStream.Quant.FokkerPlanck;

/// <summary>A step in time, with the width of spot's law at each end. The squared width is linear in time.</summary>
internal readonly record struct TimeStep(double Start, double End, double StartWidth, double EndWidth)
{
    public double Length => End - Start;

    public double Middle => 0.5 * (Start + End);

    public double MiddleWidth => Math.Sqrt(0.5 * (StartWidth * StartWidth + EndWidth * EndWidth));

    /// <summary>The market's typical variance of ln S, a year.</summary>
    public double ForwardVariance => (EndWidth * EndWidth - StartWidth * StartWidth) / Length;

    /// <summary>The part of the step between two times.</summary>
    public TimeStep Part(double start, double end) => new(start, end, WidthAt(start), WidthAt(end));

    private double WidthAt(double time) => Math.Sqrt(StartWidth * StartWidth + ForwardVariance * (time - Start));
}
