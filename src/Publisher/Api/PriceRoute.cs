using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Publisher.Closes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LsvStream.Publisher.Api;

/// <summary>Pricing on request. Past a short queue a caller is told at once to come back, not left to wait.</summary>
internal sealed class PriceRoute(RequestPricer pricer)
{
    public const int MaxWaiting = 16;

    private int waiting;

    public static void Map(RouteGroupBuilder api) => api
        .MapPost("price", (string? close, HttpRequest request, PriceRoute route) =>
            JsonBody.HandleAsync(request, trade => route.PriceAsync(trade, close, request.HttpContext)))
        .WithName("price")
        .WithSummary("Prices a trade on its pair's latest model, or on the close of a date, without booking it.")
        .AcceptsMessage("trade").ProducesMessage("mark")
        .ProducesProblem(StatusCodes.Status409Conflict)
        .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
        .ProducesProblem(StatusCodes.Status422UnprocessableEntity);

    private async Task<IResult> PriceAsync(byte[] trade, string? close, HttpContext context)
    {
        Result<DateOnly>? date = close is null ? default(Result<DateOnly>?) : CloseArchive.ParseDate(close);
        if (date?.Failure is { } notDate)
            return Problems.Of(notDate);
        try
        {
            if (Interlocked.Increment(ref waiting) > MaxWaiting)
                return Problems.TooMany(context, $"{MaxWaiting} trades are already waiting to be priced.");
            var mark = await pricer.PriceAsync(trade, date?.Value, context.RequestAborted);
            return mark.IsSuccess ? JsonAnswers.One(MarkJson.Serialize(mark.Value)) : Problems.Of(mark.Failure);
        }
        finally
        {
            Interlocked.Decrement(ref waiting);
        }
    }
}
