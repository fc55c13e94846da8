using System.Collections.Immutable;

namespace LsvStream.Quant.Claims;

/// <summary>A weighted sum of claims: a knock-in is its vanilla less its knock-out.</summary>
/// <param name="Terms">The claims.</param>
/// <param name="IsValuedInForeign">Whether the sum's domestic value is divided by spot, for a foreign payout.</param>
internal sealed record ClaimSum(ImmutableArray<WeightedClaim> Terms, bool IsValuedInForeign = false)
{
    /// <summary>The model time of the last expiry.</summary>
    public double LastTime => Terms.Max(term => term.Claim.Settlement.Time);

    public static ClaimSum Of(Claim claim, bool isValuedInForeign = false) => new([new(claim, 1)], isValuedInForeign);

    public ClaimSum Plus(Claim claim, double weight = 1) => this with { Terms = Terms.Add(new(claim, weight)) };

    public ClaimSum Less(Claim claim) => Plus(claim, -1);

    /// <summary>The same payments, written on spot divided by a factor.</summary>
    public ClaimSum InUnitsOf(double factor) =>
        this with { Terms = [.. Terms.Select(term => term with { Claim = term.Claim.InUnitsOf(factor) })] };
}

internal readonly record struct WeightedClaim(Claim Claim, double Weight);
