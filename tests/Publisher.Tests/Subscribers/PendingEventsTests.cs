using System.Collections.Concurrent;
using LsvStream.Domain.Subscribers;
using LsvStream.Publisher.Subscribers;

namespace LsvStream.Publisher.Tests.Subscribers;

public sealed class PendingEventsTests
{
    private readonly PendingEvents events = new();

    [Fact]
    public async Task A_burst_leaves_the_latest_event_of_each_pair()
    {
        for (var sequence = 1; sequence <= 100; sequence++)
            events.OnModel(SubscriberHost.FlatModel(sequence % 2 == 0 ? "EURUSD" : "GBPUSD", sequence));
        Assert.Equal(["EURUSD-100", "GBPUSD-99"], await SendAsync());
        Assert.Empty(await SendAsync());
    }

    [Fact]
    public async Task An_event_that_could_not_be_sent_waits()
    {
        events.OnModel(SubscriberHost.FlatModel("EURUSD", 1));
        await Assert.ThrowsAsync<IOException>(() => SendAsync(() => throw new IOException()));
        Assert.Equal(["EURUSD-1"], await SendAsync());
    }

    [Fact]
    public async Task An_event_that_arrives_during_a_send_is_not_lost()
    {
        events.OnModel(SubscriberHost.FlatModel("EURUSD", 1));
        Assert.Equal(["EURUSD-1"], await SendAsync(() => events.OnModel(SubscriberHost.FlatModel("EURUSD", 2))));
        Assert.Equal(["EURUSD-2"], await SendAsync());
    }

    private async Task<string[]> SendAsync(Action? during = null)
    {
        var sent = new ConcurrentBag<string>();
        await events.SendAsync(
            message =>
            {
                during?.Invoke();
                sent.Add(((ModelCalibrated)message).Model.ModelId);
                return Task.CompletedTask;
            }, TestContext.Current.CancellationToken);
        return [.. sent.Order(StringComparer.Ordinal)];
    }
}
