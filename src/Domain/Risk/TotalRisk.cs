using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Risk;

/// <summary>The risk of some trades of one pair together, in its domestic currency.</summary>
/// <remarks>Trades that have paid count in no figure, and nor do those that have no value.</remarks>
public sealed record TotalRisk : RiskFigures
{
    /// <summary>The domestic currency.</summary>
    public required Currency Currency { get; init; }

    /// <summary>How many trades are counted.</summary>
    public int Counted { get; init; }

    /// <summary>How many are left out because they have no value.</summary>
    public int Unvalued { get; init; }

    /// <summary>Their value.</summary>
    public double Value { get; init; }

    /// <summary>The foreign amount that they are long. Selling it hedges spot.</summary>
    public double DeltaAmount { get; init; }

    /// <summary>The derivative of <see cref="DeltaAmount"/> in spot.</summary>
    public double Gamma { get; init; }

    /// <summary>The change in value to the next business day, in an unchanged market.</summary>
    public double? Theta { get; init; }
}
