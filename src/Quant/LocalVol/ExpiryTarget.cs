namespace LsvStream.Quant.LocalVol;

/// <summary>What the local vol must reproduce at one expiry, in forward moneyness y = ln(K/F).</summary>
/// <param name="Time">Years to expiry.</param>
/// <param name="Width">The smile's typical σ√T, never less than the previous expiry's. Grids scale with it.</param>
/// <param name="Moneyness">The rising strikes.</param>
/// <param name="Vols">The Black vol at each.</param>
/// <param name="FirstQuoted">Where the market's own options start. The others are borrowed wings.</param>
/// <param name="QuotedCount">How many options are the market's own.</param>
internal sealed record ExpiryTarget(
    double Time, double Width, double[] Moneyness, double[] Vols, int FirstQuoted, int QuotedCount)
{
    /// <summary>
    /// A strike that slides along a smile by a whole width counts like this relative move of its vol.
    /// </summary>
    private const double MovePerWidthSlid = 0.1;

    public bool IsQuoted(int point) => point >= FirstQuoted && point < FirstQuoted + QuotedCount;

    /// <summary>The entries of a per-strike array that belong to the market's own options.</summary>
    public ArraySegment<double> Quoted(double[] values) => new(values, FirstQuoted, QuotedCount);

    public bool HasLayoutOf(ExpiryTarget other) =>
        Time == other.Time
        && Vols.Length == other.Vols.Length
        && FirstQuoted == other.FirstQuoted
        && QuotedCount == other.QuotedCount;

    public bool IsSameAs(ExpiryTarget other) =>
        HasLayoutOf(other)
        && Width == other.Width
        && Vols.SequenceEqual(other.Vols)
        && Moneyness.SequenceEqual(other.Moneyness);

    /// <summary>The largest relative move of a vol from <paramref name="scale"/> times that of a like target.</summary>
    public double MoveFrom(ExpiryTarget other, double scale = 1)
    {
        double move = 0;
        for (var k = 0; k < Vols.Length; k++)
        {
            var slide = MovePerWidthSlid * Math.Abs(Moneyness[k] / Width - other.Moneyness[k] / other.Width);
            move = Math.Max(move, Math.Abs(Vols[k] / (scale * other.Vols[k]) - 1) + slide);
        }
        return move;
    }
}
