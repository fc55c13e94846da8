using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace LsvStream.Publisher.Api;

/// <summary>
/// The OpenAPI document. Messages are described once, by the JSON Schemas, which are served beside it.
/// </summary>
internal static class ApiDescription
{
    private const string KeyScheme = "key";

    public static void Configure(OpenApiOptions options) => options.AddDocumentTransformer((document, _, _) =>
    {
        document.Info = new()
        {
            Title = "LsvStream",
            Version = "1",
            Description = "The latest markets, models and marks, and pricing on request. Errors are problem details.",
        };
        document.Servers = [new() { Url = ".." }];
        document.AddComponent<IOpenApiSecurityScheme>(KeyScheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "Needed when the service has a key.",
        });
        document.Security = [[], new() { [new(KeyScheme, document)] = [] }];
        return Task.CompletedTask;
    });

    public static RouteHandlerBuilder ProducesMessage(this RouteHandlerBuilder route, string name, bool many = false) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            var one = Message(name);
            IOpenApiSchema schema = many ? new OpenApiSchema { Type = JsonSchemaType.Array, Items = one } : one;
            (operation.Responses ??= [])["200"] = new OpenApiResponse { Description = "OK", Content = JsonOf(schema) };
            return Task.CompletedTask;
        });

    public static RouteHandlerBuilder AcceptsMessage(this RouteHandlerBuilder route, string name) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            operation.RequestBody = new OpenApiRequestBody { Required = true, Content = JsonOf(Message(name)) };
            return Task.CompletedTask;
        });

    private static Dictionary<string, OpenApiMediaType> JsonOf(IOpenApiSchema schema) =>
        new() { ["application/json"] = new() { Schema = schema } };

    private static OpenApiSchemaReference Message(string name) => new(name)
    {
        Reference = new() { Type = ReferenceType.Schema, ExternalResource = $"../schemas/{name}.schema.json" },
    };
}
