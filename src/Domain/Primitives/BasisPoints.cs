namespace LsvStream.Domain.Primitives;

internal static class BasisPoints
{
    /// <summary>A gap between two vols, always with one sign. Adding zero turns −0, which would print with two, into 0.</summary>
    public static string Signed(double gap, int places = 1)
    {
        var rounded = Math.Round(1e4 * gap, places) + 0.0;
        return (rounded < 0 ? "" : "+") + rounded.ToString($"F{places}", System.Globalization.CultureInfo.InvariantCulture);
    }
}
