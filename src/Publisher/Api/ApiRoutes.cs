using LsvStream.Domain.Primitives;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LsvStream.Publisher.Api;

/// <summary>The routes under <c>/api</c>.</summary>
internal static class ApiRoutes
{
    public static void Map(RouteGroupBuilder api, IServiceProvider services)
    {
        var tables = services.GetRequiredService<ServedTables>();

        // Half-way through a restore a table holds values that have since been replaced.
        api.AddEndpointFilter((context, next) => tables.AreRestored
            ? next(context)
            : new(Problems.ComeBack(context.HttpContext, StatusCodes.Status503ServiceUnavailable, "The service is still reading Kafka.")));
        api.WithTags("LsvStream")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status403Forbidden)
            .ProducesProblem(StatusCodes.Status429TooManyRequests)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);

        ReadRoutes.Map(api);
        PriceRoute.Map(api);
        if (services.GetService<IMarketShocker>() is { } shocker)
            ShockRoute.Map(api, shocker);
        api.MapFallback("{**path}", (HttpRequest request) => Problems.NotFound(
            $"There is no route {UserText.Quote($"{request.Method} {request.Path}")}: see /openapi/v1.json."))
            .ExcludeFromDescription();
    }
}
