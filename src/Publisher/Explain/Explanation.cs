using LsvStream.Domain.Primitives;

namespace LsvStream.Publisher.Explain;

/// <summary>What an explanation is made from. It is made again only when this has changed.</summary>
/// <param name="Close">The sequence number of the close.</param>
/// <param name="Date">The date of the close.</param>
/// <param name="Model">The sequence number of the latest model.</param>
/// <param name="Totals">That of the book's totals, which follow every trade, fixing and control.</param>
internal readonly record struct MoveInputs(long Close, DateOnly Date, long? Model, long? Totals);

/// <summary>An explanation as JSON, or why there is none, and when it was finished.</summary>
internal sealed record FinishedExplanation(Result<byte[]> Json, long Timestamp);

/// <summary>An explanation that has been started.</summary>
/// <param name="Inputs">What it is made from.</param>
/// <param name="Work">Gives it.</param>
/// <param name="Earlier">The one before it from the same close, if any, which stands in while it is slow.</param>
/// <param name="Clock">Times the wait.</param>
internal sealed record Explanation(
    MoveInputs Inputs, Task<FinishedExplanation> Work, FinishedExplanation? Earlier, TimeProvider Clock)
{
    /// <summary>How long a request waits. It is below the timeouts of common proxies.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>Null while there is nothing to serve. The work goes on without the request.</summary>
    public async Task<Result<byte[]>?> AnswerAsync(CancellationToken aborted)
    {
        try
        {
            return (await Work.WaitAsync(Patience, Clock, aborted)).Json;
        }
        catch (TimeoutException)
        {
            return Earlier?.Json;
        }
    }
}
