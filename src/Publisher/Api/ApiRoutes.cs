using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Health;
using LsvStream.Publisher.Api.Events;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LsvStream.Publisher.Api;

/// <summary>The routes under <c>/api</c>.</summary>
internal static class ApiRoutes
{
    public static void Map(RouteGroupBuilder root, IServiceProvider services)
    {
        var tables = services.GetRequiredService<ServedTables>();

        root.WithTags("LsvStream")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status403Forbidden)
            .ProducesProblem(StatusCodes.Status429TooManyRequests)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);

        root.MapGet("health", (ServiceHealth health) => JsonAnswers.One(HealthJson.Serialize(health.Report())))
            .WithName("getHealth")
            .WithSummary("The alarms, how far marks trail quotes, and whether each topic can be read and written.")
            .Produces(StatusCodes.Status200OK, contentType: "application/json");

        // Half-way through a restore a table holds values that have since been replaced.
        var api = root.MapGroup("").AddEndpointFilter((context, next) =>
            tables.AreRestored ? next(context) : new(StillRestoring(context.HttpContext)));
        ReadRoutes.Map(api);
        CloseRoutes.Map(api);
        RiskRoutes.Map(api);
        ControlRoutes.Map(api);
        EventRoute.Map(api);
        PriceRoute.Map(api);
        if (services.GetService<IMarketShocker>() is { } shocker)
            ShockRoute.Map(api, shocker);
        api.MapFallback("{**path}", (HttpRequest request) => Problems.NotFound(
            $"There is no route {UserText.Quote($"{request.Method} {request.Path}")}: see /openapi/v1.json."))
            .ExcludeFromDescription();
    }

    private static IResult StillRestoring(HttpContext context) =>
        Problems.ComeBack(context, StatusCodes.Status503ServiceUnavailable, "The service is still reading Kafka.");
}
