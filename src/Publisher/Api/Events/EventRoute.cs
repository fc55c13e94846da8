using System.Buffers;
using System.Collections.Immutable;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using LsvStream.Domain.Primitives;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace LsvStream.Publisher.Api.Events;

/// <summary>Pushes updates as server-sent events.</summary>
internal sealed class EventRoute(EventFeed feed, IHostApplicationLifetime lifetime, TimeProvider clock)
{
    private const string MediaType = "text/event-stream";

    /// <summary>A client is sent what waits at most this often, which bounds its cost under fast ticks.</summary>
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(100);

    /// <summary>Below the idle timeouts of common proxies.</summary>
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(15);

    private static readonly SseItem<byte[]> Alive = new([.. "{}"u8], "alive");

    public static void Map(RouteGroupBuilder api) => api
        .MapGet("events", (string? pair, string? types, HttpContext context, EventRoute route) =>
            route.StreamAsync(pair, types, context))
        .WithName("streamEvents")
        .WithSummary("Server-sent events: what stands, then each change, of type pair, mark, book, close or risk.")
        .Produces(StatusCodes.Status200OK, contentType: MediaType);

    private static Result<EventClient> ClientOf(string? pair, string? types)
    {
        ImmutableArray<string> wanted =
            types is null ? EventFeed.Types : [.. types.Split(',', StringSplitOptions.TrimEntries)];
        if (wanted.Except(EventFeed.Types).FirstOrDefault() is { } unknown)
            return Failure.BadInput($"{UserText.Quote(unknown)} is no type: use {string.Join(", ", EventFeed.Types)}.");
        if (pair is null)
            return new EventClient(null, wanted);
        var parsed = CurrencyPair.Parse(pair);
        return parsed.IsSuccess ? new EventClient(parsed.Value, wanted) : parsed.Failure;
    }

    private async Task<IResult> StreamAsync(string? pair, string? types, HttpContext context)
    {
        var client = ClientOf(pair, types);
        if (!client.IsSuccess)
            return Problems.Of(client.Failure);
        if (!feed.Connect(client.Value))
            return Problems.TooMany(context, $"{EventFeed.MaxClients} event streams are already open.");
        using var end = CancellationTokenSource.CreateLinkedTokenSource(
            context.RequestAborted, lifetime.ApplicationStopping);
        try
        {
            context.Response.ContentType = MediaType;
            context.Response.Headers["X-Accel-Buffering"] = "no";
            await SseFormatter.WriteAsync(
                EventsAsync(client.Value.Outbox, end.Token),
                context.Response.Body,
                (item, buffer) => buffer.Write(item.Data),
                end.Token);
        }
        catch (OperationCanceledException) when (end.IsCancellationRequested)
        {
            // The client has gone, or the service is stopping.
        }
        finally
        {
            feed.Disconnect(client.Value);
        }
        return Results.Empty;
    }

    private async IAsyncEnumerable<SseItem<byte[]>> EventsAsync(
        EventOutbox outbox, [EnumeratorCancellation] CancellationToken cancel)
    {
        yield return Alive;
        while (true)
        {
            var arrival = outbox.WaitAsync(cancel);
            while (await Task.WhenAny(arrival, Task.Delay(KeepAlive, clock, cancel)) != arrival)
            {
                cancel.ThrowIfCancellationRequested();
                yield return Alive;
            }
            if (!await arrival)
                yield break;
            foreach (var message in outbox.Take())
                yield return new(message.Json(), message.Type);
            await Task.Delay(Pace, clock, cancel);
        }
    }
}
