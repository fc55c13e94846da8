using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Subscribers;
using LsvStream.Domain.Trades;
using LsvStream.Messaging;
using LsvStream.Publisher.Subscribers;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace LsvStream.Publisher.Tests.Subscribers;

public sealed class BusTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task In_memory_events_arrive_and_price_requests_are_answered()
    {
        await using var host = await SubscriberHost.StartAsync();
        await AssertServesAsync(host, await host.Get<SubscriberBus>().Started.WaitAsync(Cancel));
    }

    [Fact]
    public async Task A_real_RabbitMQ_that_starts_late_carries_events_and_price_requests()
    {
        using var rabbit = new RabbitMqServer();
        await using var host = await SubscriberHost.StartAsync(new() { RabbitMq = new(rabbit.Url) });
        await host.PublishAsync(SubscriberHost.FlatModel("GBPUSD", 1));
        await host.BookAsync("marked-while-absent", "GBPUSD");
        await rabbit.StartAsync();

        await using var services = new ServiceCollection().AddMassTransit(registration =>
        {
            registration.DisableUsageTelemetry();
            registration.UsingRabbitMq((_, bus) => bus.Host("127.0.0.1", (ushort)rabbit.Port, "desk", login =>
            {
                login.Username("lsv");
                login.Password(RabbitMqServer.Password);
            }));
        }).BuildServiceProvider();
        var subscriber = services.GetRequiredService<IBusControl>();
        await subscriber.StartAsync(Cancel);
        await Eventually.TrueAsync(
            () => host.Get<SubscriberBus>().Started.IsCompleted, "the publisher to find RabbitMQ");
        await AssertServesAsync(host, subscriber);
        await subscriber.StopAsync(Cancel);

        Assert.DoesNotContain("this@test", Uri.UnescapeDataString(host.Log), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_RabbitMQ_that_never_answers_holds_up_neither_readiness_nor_marks_nor_shutdown()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        await using var host = await SubscriberHost.StartAsync(
            new() { RabbitMq = new($"amqp://{silent.LocalEndpoint}") });
        await host.PublishAsync(SubscriberHost.FlatModel("EURUSD", 1));
        await host.BookAsync("call");

        var bus = host.Get<SubscriberBus>();
        await Eventually.TrueAsync(silent.Pending, "the bus to connect");
        await bus.StopAsync(CancellationToken.None).WaitAsync(TimeSpan.FromSeconds(10), Cancel);
        Assert.False(bus.Started.IsCompleted);
    }

    [Theory]
    [InlineData("localhost:5672")]
    [InlineData("http://user:hidden@localhost")]
    [InlineData("amqp://user:hidden#1@localhost")]
    public void A_bad_address_is_refused_without_being_repeated(string url)
    {
        var failure = RabbitMqAddress.Load(new("amqp://localhost"), url).Failure!;
        Assert.StartsWith("LSV_RABBITMQ_URL must look like", failure.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hidden", failure.Message, StringComparison.Ordinal);
    }

    private static async Task AssertServesAsync(SubscriberHost host, IBus bus)
    {
        ConcurrentDictionary<string, ModelDocument> models = [];
        ConcurrentDictionary<string, Mark> marks = [];
        ConcurrentDictionary<string, TradeRemoved> removals = [];
        await bus.ConnectReceiveEndpoint("subscriber", endpoint =>
        {
            endpoint.Handler<ModelCalibrated>(heard =>
                Task.FromResult(models[heard.Message.Model.ModelId] = heard.Message.Model));
            endpoint.Handler<MarkPublished>(heard =>
                Task.FromResult(marks[heard.Message.Mark.TradeId] = heard.Message.Mark));
            endpoint.Handler<TradeRemoved>(heard => Task.FromResult(removals[heard.Message.TradeId] = heard.Message));
        }).Ready;
        var model = SubscriberHost.FlatModel("EURUSD", 5);
        await host.PublishAsync(model);
        await host.BookAsync("call");
        await Eventually.TrueAsync(() => models.ContainsKey(model.ModelId) && marks.ContainsKey("call"), "both events");
        Assert.Equal(ModelJson.Serialize(model), ModelJson.Serialize(models[model.ModelId]));
        Assert.Equal(SubscriberHost.CallValue, marks["call"].Value!.Value, 40.0);

        async Task<PriceResponse> AskAsync(PriceRequest request) =>
            (await bus.Request<PriceRequest, PriceResponse>(request, Cancel)).Message;
        var quote = TradeJson.Parse(Encoding.UTF8.GetBytes(SubscriberHost.Call("quote"))).Value;
        var priced = await AskAsync(PriceRequest.For(quote));
        Assert.Equal((marks["call"].Value, null), (priced.Mark?.Value, priced.Error));
        var refused = await AskAsync(new(JsonElement.Parse("""{"product":"rainbow"}""")));
        Assert.Equal((null, FailureKind.BadInput), (refused.Mark, refused.Error?.Kind));

        await host.WriteAsync(Topics.Trades, "call", null);
        var removal = await Eventually.FoundAsync(() => removals.GetValueOrDefault("call"), "the removal");
        Assert.True(removal.Sequence > marks["call"].Sequence);
    }
}
