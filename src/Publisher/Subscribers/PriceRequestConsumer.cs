using System.Runtime.InteropServices;
using System.Text.Json;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Subscribers;
using LsvStream.Publisher.Api;
using MassTransit;

namespace LsvStream.Publisher.Subscribers;

/// <summary>Answers price requests from the bus.</summary>
internal sealed class PriceRequestConsumer(RequestPricer pricer) : IConsumer<PriceRequest>
{
    public const string Queue = "lsv-price-requests";

    public async Task Consume(ConsumeContext<PriceRequest> context)
    {
        var trade = context.Message.Trade;
        Result<Mark> mark = trade.ValueKind == JsonValueKind.Undefined
            ? Failure.BadInput("The request has no 'trade'.")
            : await pricer.PriceAsync(
                JsonMarshal.GetRawUtf8Value(trade).ToArray(), close: null, context.CancellationToken);
        await context.RespondAsync(new PriceResponse(mark.IsSuccess ? mark.Value : null, mark.Failure));
    }
}
