using LsvStream.Domain.Primitives;

namespace LsvStream.Files.Tables;

internal static class Sides
{
    /// <summary>Halfway from bid to ask; null when there is neither.</summary>
    public static Result<double>? Mid(Result<double>? bid, Result<double>? ask) => (bid, ask) switch
    {
        (null, null) => (Result<double>?)null,
        ({ IsSuccess: false }, _) => bid,
        (_, { IsSuccess: false }) => ask,
        // Some screens write a negative risk reversal or forward with the smaller size first.
        ({ } low, { } high) when low.Value <= high.Value || high.Value < 0 => Amount.Divide(low.Value + high.Value, 2),
        ({ } low, { } high) => Failure.BadInput($"the bid ({low}) is above the ask ({high})."),
        _ => Failure.BadInput($"there is {(bid is null ? "an ask but no bid" : "a bid but no ask")}."),
    };
}
