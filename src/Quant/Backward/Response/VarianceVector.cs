using LsvStream.Domain.Models;

namespace LsvStream.Quant.Backward.Response;

/// <summary>The variance's parameters as a list: ρ, v₀, κ, θ, and then ξ or each of its terms.</summary>
internal static class VarianceVector
{
    private const int FirstXi = 4;

    public static double[] Of(HestonParameters heston) =>
        [heston.Rho, heston.V0, heston.Kappa, heston.Theta, .. heston.XiTerms?.Select(term => term.Xi) ?? [heston.Xi]];

    /// <summary>The size against which a move of each is judged. ρ's is the room that it has left.</summary>
    public static double[] Scales(HestonParameters heston) => [1 - Math.Abs(heston.Rho), .. Of(heston).Skip(1)];

    public static double[] Difference(HestonParameters upper, HestonParameters lower) =>
        [.. Of(upper).Zip(Of(lower), (high, low) => high - low)];

    public static HestonParameters Moved(HestonParameters heston, int index, double by)
    {
        var values = Of(heston);
        values[index] += by;
        var moved =
            new HestonParameters(V0: values[1], Kappa: values[2], Theta: values[3], values[FirstXi], Rho: values[0]);
        return heston.XiTerms is { } terms
            ? moved with { XiTerms = [.. terms.Select((term, k) => term with { Xi = values[FirstXi + k] })] }
            : moved;
    }
}
