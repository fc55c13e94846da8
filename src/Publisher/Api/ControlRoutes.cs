using System.Net;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Api.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;

namespace LsvStream.Publisher.Api;

/// <summary>Lists the desk's controls, and for those with the control key, gives and takes them back.</summary>
internal sealed partial class ControlRoutes(
    TopicTable<Control> table,
    ControlKey key,
    KafkaCluster cluster,
    TopicWriter writer,
    TimeProvider clock,
    ILogger<ControlRoutes> logger)
{
    private static readonly TimeSpan WriteLimit = TimeSpan.FromSeconds(10);

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("controls", (ControlRoutes routes) => routes.List())
            .WithName("listControls").WithSummary("The controls in force, oldest first.")
            .ProducesMessage("control", many: true);
        api.MapPost("controls", (HttpRequest request, ControlRoutes routes) => routes.GiveAsync(request))
            .WithName("giveControl").WithSummary($"Gives or replaces a control. Needs the header {ControlKey.Header}.")
            .AcceptsMessage("control").ProducesMessage("control").ProducesProblem(StatusCodes.Status409Conflict);
        api.MapDelete(
                "controls/{**id}", (string? id, HttpRequest request, ControlRoutes routes) =>
                    routes.TakeBackAsync(id ?? "", request))
            .WithName("takeBackControl").WithSummary($"Takes a control back. Needs the header {ControlKey.Header}.")
            .Produces(StatusCodes.Status204NoContent).ProducesProblem(StatusCodes.Status404NotFound);
    }

    private IResult List() =>
        JsonAnswers.Many(GivenControl.InForce(table.Entries).Select(given => ControlJson.Serialize(given.Control)));

    private async Task<IResult> GiveAsync(HttpRequest request) =>
        Refusal(request) ?? await JsonBody.HandleAsync(request, async json =>
        {
            var control = ControlJson.Parse(json);
            if (!control.IsSuccess)
                return Problems.Of(control.Failure);
            if (GivenControl.Refusal(table.Entries, control.Value) is { } noRoom)
                return Problems.Of(noRoom);
            var written = ControlJson.Serialize(control.Value);
            if (await WriteAsync(control.Value.Id, written, request.HttpContext) is { } problem)
                return problem;
            LogGiven(request.HttpContext.Connection.RemoteIpAddress, control.Value.Description);
            return JsonAnswers.One(written);
        });

    private async Task<IResult> TakeBackAsync(string id, HttpRequest request)
    {
        if (Refusal(request) is { } refusal)
            return refusal;
        if ((table.Find(id)?.Value ?? table.Find(JsonAnswers.WithSlashes(id))?.Value) is not { } control)
            return Problems.NotFound($"No control {UserText.Quote(id)} is in force.");
        if (await WriteAsync(control.Id, null, request.HttpContext) is { } problem)
            return problem;
        LogTakenBack(request.HttpContext.Connection.RemoteIpAddress, control.Description);
        return Results.NoContent();
    }

    private IResult? Refusal(HttpRequest request) => key.Refusal(request) ?? (cluster.Has(Topics.Controls)
        ? null
        : Problems.Of(Failure.MissingData($"Controls are off: there is no topic {cluster.NameOf(Topics.Controls)}.")));

    /// <summary>Null once the write has been read back, so that the caller's next request sees it.</summary>
    private async Task<IResult?> WriteAsync(string id, byte[]? json, HttpContext context)
    {
        using var limit = new CancellationTokenSource(WriteLimit, clock);
        try
        {
            await writer.WriteAsync(Topics.Controls, id, json, null, limit.Token);
            await table.CatchUpAsync(limit.Token);
            return null;
        }
        catch (Exception error) when (error is OperationCanceledException or FailureException)
        {
            return Problems.ComeBack(
                context,
                StatusCodes.Status503ServiceUnavailable,
                "Kafka has not confirmed the change, which may yet take effect. Sending it again is harmless.");
        }
    }

    [LoggerMessage(LogLevel.Information, "Given from {Client}: {Control}")]
    private partial void LogGiven(IPAddress? client, string control);

    [LoggerMessage(LogLevel.Information, "Taken back from {Client}: {Control}")]
    private partial void LogTakenBack(IPAddress? client, string control);
}
