using LsvStream.Domain.Primitives;

namespace LsvStream.Files.Tables;

internal static class ResultChain
{
    /// <summary>The next step on a value, or the failure as it stands.</summary>
    public static Result<TNext> Then<T, TNext>(this Result<T> result, Func<T, Result<TNext>> next) =>
        result.IsSuccess ? next(result.Value) : result.Failure;
}
