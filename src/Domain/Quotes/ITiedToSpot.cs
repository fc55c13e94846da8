namespace LsvStream.Domain.Quotes;

/// <summary>A quote whose number has its meaning only beside the spot at which it was made.</summary>
internal interface ITiedToSpot
{
    /// <summary>That spot; null for the market's.</summary>
    double? Spot { get; }

    Quote TiedTo(double? spot);
}
