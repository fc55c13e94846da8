namespace LsvStream.Quant.Claims;

/// <summary>An amount in each currency, worth <paramref name="Domestic"/> + <paramref name="Foreign"/> × S.</summary>
/// <param name="Domestic">Units of the domestic currency.</param>
/// <param name="Foreign">Units of the foreign currency.</param>
internal readonly record struct Payment(double Domestic, double Foreign)
{
    public static Payment None => default;

    /// <summary>One unit of either currency.</summary>
    public static Payment Unit(bool isForeign) => isForeign ? new(0, 1) : new(1, 0);

    /// <summary>Its domestic worth at an exchange rate.</summary>
    public double At(double spot) => Domestic + Foreign * spot;

    public Payment Times(double factor) => new(Domestic * factor, Foreign * factor);

    public Payment Less(Payment other) => new(Domestic - other.Domestic, Foreign - other.Foreign);
}
