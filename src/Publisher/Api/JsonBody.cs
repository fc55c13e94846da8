using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace LsvStream.Publisher.Api;

/// <summary>Reads a request's JSON as bytes, within the size limit, for a parser that names what is wrong.</summary>
internal static class JsonBody
{
    public const int MaxBytes = 128 * 1024;

    public static async Task<IResult> HandleAsync(HttpRequest request, Func<byte[], Task<IResult>> handle)
    {
        if (!request.HasJsonContentType())
        {
            return Problems.Of(
                StatusCodes.Status415UnsupportedMediaType, "Send the header 'Content-Type: application/json'.");
        }
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MaxBytes;
        using var body = new MemoryStream();
        try
        {
            await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        }
        catch (BadHttpRequestException error)
        {
            return Problems.Of(error.StatusCode, error.Message);
        }
        return await handle(body.ToArray());
    }
}
