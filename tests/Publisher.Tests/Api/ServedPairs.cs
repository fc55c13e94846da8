namespace LsvStream.Publisher.Tests.Api;

/// <summary>One publisher with a model of EURUSD, shared by the tests that need nothing special.</summary>
public sealed class ServedPairs : IAsyncLifetime
{
    internal SubscriberHost Host { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Host = await SubscriberHost.StartAsync(new() { Http = new(RequestsPerSecond: 10_000) });
        await Host.PublishAsync(SubscriberHost.FlatModel("EURUSD", 7));
    }

    public ValueTask DisposeAsync() => Host.DisposeAsync();
}

[CollectionDefinition]
public sealed class SharedPublisher : ICollectionFixture<ServedPairs>;
