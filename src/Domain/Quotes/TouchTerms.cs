using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>What tells one touch from the others of its pair and tenor.</summary>
internal sealed record TouchTerms(TouchProduct Product, double? Lower, double? Upper, Currency Payout)
{
    /// <summary>Orders by barriers, then product, then payout. Null comes first.</summary>
    public static int Compare(TouchTerms? a, TouchTerms? b) => Nullable.Compare(a?.Rank, b?.Rank);

    /// <summary>Whether a spot has reached neither barrier.</summary>
    public bool Encloses(double spot) => !(spot <= Lower) && !(spot >= Upper);

    /// <summary>Such as <c>noTouch 0.99/1.09 in USD</c>.</summary>
    public override string ToString()
    {
        var product = Enum.IsDefined(Product) ? EnumWords<TouchProduct>.Of(Product) : "touch";
        var barriers = string.Join('/', new[] { Lower, Upper }.OfType<double>());
        return barriers.Length == 0 ? product : $"{product} {barriers} in {Payout}";
    }

    private (double Lower, double Upper, int Product, string Payout) Rank =>
        (Lower ?? double.MinValue, Upper ?? double.MaxValue, (int)Product, Payout.Code);
}
