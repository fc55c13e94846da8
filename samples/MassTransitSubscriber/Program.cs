// Prints the service's events from RabbitMQ, and asks it for the price of a no-touch on each new model.
using LsvStream.Domain.Subscribers;
using LsvStream.Domain.Trades;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

if (args is not [var url])
{
    Console.Error.WriteLine("usage: MassTransitSubscriber amqp://USER:PASSWORD@HOST:PORT");
    return 2;
}

await using var services = new ServiceCollection().AddMassTransit(registration =>
{
    registration.DisableUsageTelemetry();
    registration.UsingRabbitMq((context, rabbit) =>
    {
        rabbit.Host(new Uri(url));

        // A temporary queue goes when this process does, so events do not pile up for it.
        rabbit.ReceiveEndpoint(new TemporaryEndpointDefinition(), endpoint =>
        {
            endpoint.Handler<MarkPublished>(PrintAsync);
            endpoint.Handler<TradeRemoved>(removed =>
                Console.Out.WriteLineAsync($"{removed.Message.TradeId}: removed"));
            endpoint.Handler<ModelCalibrated>(published =>
                PriceAsync(context.GetRequiredService<IBus>(), published.Message));
        });
    });
}).BuildServiceProvider();
await services.GetRequiredService<IBusControl>().StartAsync();
await Task.Delay(Timeout.Infinite);
return 0;

static Task PrintAsync(ConsumeContext<MarkPublished> published)
{
    var mark = published.Message.Mark;
    return Console.Out.WriteLineAsync($"{mark.TradeId}: {mark.Error?.Message ?? $"{mark.Value:N0} {mark.Currency}"}");
}

static async Task PriceAsync(IBus bus, ModelCalibrated calibrated)
{
    var model = calibrated.Model;
    var noTouch = new NoTouchTrade
    {
        Id = "no-touch",
        Pair = model.Pair,
        Expiry = model.ValuationDate.AddYears(1),
        Upper = 1.15 * model.Spot,
        Notional = 1_000_000,
    };
    var answer = (await bus.Request<PriceRequest, PriceResponse>(PriceRequest.For(noTouch))).Message;
    var result = answer.Mark is { } mark ? $"{mark.Value:N0} {mark.Currency}" : answer.Error?.Message;
    Console.WriteLine($"{model.Pair} model {model.Sequence}: 1Y no-touch {result}");
}
