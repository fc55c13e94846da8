using LsvStream.Publisher.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Net.Http.Headers;

namespace LsvStream.Publisher.Page;

/// <summary>Serves the live page, its state, and the other embedded files.</summary>
internal static class PageRoutes
{
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    /// <summary>Differs from build to build, so that a browser keeps the files until the service is upgraded.</summary>
    private static readonly EntityTagHeaderValue Build = new($"\"{typeof(PageRoutes).Module.ModuleVersionId:N}\"");

    public static void Map(RouteGroupBuilder routes)
    {
        routes.MapGet("", () => File("page/index.html"));
        routes.MapGet("page/state", (string? pair, string? shown, string? filter, PageState state) =>
            Results.Json(state.Read(pair, shown, filter), PageJson.Options));
        var services = ((IEndpointRouteBuilder)routes).ServiceProvider;
        var gaps = new TouchGapCache(
            services.GetRequiredService<TimeProvider>(),
            services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping);
        routes.MapGet("page/touch-gaps", async (string? pair, ServedTables tables, CancellationToken cancel) =>
            tables.Models.Find(pair ?? "")?.Value is { } model
                ? Results.Json(await gaps.GetAsync(model, cancel), PageJson.Options)
                : Problems.NotFound("That pair has no model."));
        foreach (var path in EmbeddedFiles.Paths.Where(path => Path.GetExtension(path) != ".html"))
            routes.MapGet(path, () => File(path));
    }

    private static IResult File(string path) => Results.Stream(
        EmbeddedFiles.Open(path), $"{ContentTypes.Mappings[Path.GetExtension(path)]}; charset=utf-8", entityTag: Build);
}
