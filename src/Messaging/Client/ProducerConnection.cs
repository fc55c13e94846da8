using Confluent.Kafka;
using LsvStream.Messaging.Running;

namespace LsvStream.Messaging.Client;

/// <summary>A producer, and the admin client that shares its connections.</summary>
internal sealed class ProducerConnection(IProducer<string?, byte[]?> producer) : IDisposable
{
    // Longer than any admin call waits, since one whose client is closed under it never completes.
    private static readonly TimeSpan LastCalls = TimeSpan.FromMinutes(1);

    // For a caller that has just been given the admin client.
    private static readonly TimeSpan CallGrace = TimeSpan.FromMilliseconds(50);

    private static readonly TimeSpan LongestClose = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource retirement = new();
    private readonly IAdminClient admin = new DependentAdminClientBuilder(producer.Handle).Build();
    private TopicDescriber? describer;
    private int isClosed;

    public IProducer<string?, byte[]?> Producer => producer;

    /// <summary>
    /// Ask for it at each call. The client does not check that it is open, and a late call would crash.
    /// </summary>
    public IAdminClient Admin => WhileOpen(() => admin);

    /// <summary>Use this, and never <see cref="Admin"/>, to describe topics.</summary>
    public TopicDescriber Describer => LazyInitializer.EnsureInitialized(ref describer, () => new(NewAdmin));

    /// <summary>Cancelled when another has taken its place, and writes that wait on this one should move.</summary>
    public CancellationToken Retired => retirement.Token;

    public async Task RetireAsync(CancellationToken closing)
    {
        await retirement.CancelAsync();
        await Task.Delay(LastCalls, closing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Dispose();
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref isClosed, 1) == 1)
            return;
        // Closing joins librdkafka's threads, and one of them may be stuck resolving a name.
        var closing = Threads.Run("kafka close", () =>
        {
            Thread.Sleep(CallGrace);
            Describer.Dispose();
            admin.Dispose();
            producer.Dispose();
        });
        closing.Wait(LongestClose);
    }

    private IAdminClient NewAdmin() => WhileOpen(() => new DependentAdminClientBuilder(producer.Handle).Build());

    private IAdminClient WhileOpen(Func<IAdminClient> give) => Volatile.Read(ref isClosed) == 0
        ? give()
        : throw new OperationCanceledException("The connection to Kafka has been closed.");
}
