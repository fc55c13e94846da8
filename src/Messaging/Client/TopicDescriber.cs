using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace LsvStream.Messaging.Client;

/// <summary>Describes topics, one call at a time, on an admin client that does nothing else.</summary>
/// <remarks>
/// Confluent.Kafka 2.16 cannot read the description of a partition with no replica in sync. It then frees its queue
/// without a word: that call never completes, and any later one on the same admin client crashes the process. So a
/// client that has left a call unanswered is never touched again.
/// </remarks>
internal sealed class TopicDescriber(Func<IAdminClient> newAdmin) : IDisposable
{
    // A client that works reports its own time-out well within this.
    private static readonly TimeSpan Margin = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestLateAnswer = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim turn = new(1);
    private IAdminClient? idle;
    private Task closingLate = Task.CompletedTask;

    /// <exception cref="KafkaException">There was no answer, or some topics were not described.</exception>
    public async Task<DescribeTopicsResult> DescribeAsync(TopicCollection topics, TimeSpan timeout)
    {
        await turn.WaitAsync();
        try
        {
            var admin = Interlocked.Exchange(ref idle, null) ?? newAdmin();
            var answer = admin.DescribeTopicsAsync(topics, new() { RequestTimeout = timeout });
            await ((Task)answer).WaitAsync(timeout + Margin).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (answer.IsCompleted)
            {
                idle = admin;
                return await answer;
            }
            // One that was only slow does answer, and can then be closed.
            closingLate = answer.ContinueWith(_ => admin.Dispose(), TaskScheduler.Default);
            throw new KafkaException(ErrorCode.Local_TimedOut);
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>Waits for the call in hand, since its client must not outlive the producer that it rests on.</summary>
    public void Dispose()
    {
        turn.Wait();
        Interlocked.Exchange(ref idle, null)?.Dispose();
        closingLate.Wait(LongestLateAnswer);
        turn.Release();
    }
}
