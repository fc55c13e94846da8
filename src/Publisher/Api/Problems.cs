using LsvStream.Domain.Primitives;
using Microsoft.AspNetCore.Http;

namespace LsvStream.Publisher.Api;

/// <summary>Errors as problem details (RFC 9457), with the cause in <c>detail</c>.</summary>
internal static class Problems
{
    public static IResult Of(int status, string detail) => Results.Problem(detail, statusCode: status);

    public static IResult Of(Failure failure) => Of(
        failure.Kind switch
        {
            FailureKind.BadInput => StatusCodes.Status400BadRequest,
            FailureKind.MissingData => StatusCodes.Status409Conflict,
            _ => StatusCodes.Status422UnprocessableEntity,
        }, failure.Message);

    public static IResult Forbidden(string detail) => Of(StatusCodes.Status403Forbidden, detail);

    public static IResult NotFound(string detail) => Of(StatusCodes.Status404NotFound, detail);

    public static IResult TooMany(HttpContext context, string detail) =>
        ComeBack(context, StatusCodes.Status429TooManyRequests, detail);

    public static IResult ComeBack(HttpContext context, int status, string detail)
    {
        context.Response.Headers.RetryAfter = "1";
        return Of(status, detail);
    }
}
