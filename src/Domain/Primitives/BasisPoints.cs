using System.Globalization;

namespace LsvStream.Domain.Primitives;

internal static class BasisPoints
{
    /// <summary>Basis points in a vol or rate of 1.</summary>
    public const double PerUnit = 1e4;

    /// <summary>A gap between two vols, always with one sign.</summary>
    public static string Signed(double gap, int places = 1)
    {
        // Adding zero turns −0, which would print with two signs, into 0.
        var rounded = Math.Round(PerUnit * gap, places) + 0.0;
        return (rounded < 0 ? "" : "+") + rounded.ToString($"F{places}", CultureInfo.InvariantCulture);
    }
}
