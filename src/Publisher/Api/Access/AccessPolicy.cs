using System.Net;
using LsvStream.Domain.Settings;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Logging;

namespace LsvStream.Publisher.Api.Access;

/// <summary>Decides who may use the API and the page. Probes and metrics never come here.</summary>
internal sealed partial class AccessPolicy(
    HttpSettings settings, IServer server, ILogger<AccessPolicy> log, ApiKey? key = null)
{
    private const string ClosedReason =
        "The service listens beyond loopback and has no key, so the API and the page are closed. "
        + $"Set {ApiKey.Variable} or http.apiKeyFile, or set http.allowAnonymous to serve anyone.";

    /// <summary>Whether nobody is let in. Meaningful once the server has bound its addresses.</summary>
    private bool IsClosed => ReliesOnLoopback
        && !server.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.Select(BindingAddress.Parse)
            .All(address => address.IsUnixPipe || address.IsNamedPipe || IsLoopback(address.Host));

    private bool ReliesOnLoopback => key is null && !settings.AllowAnonymous;

    public void WarnIfClosed()
    {
        if (IsClosed)
            LogClosed();
    }

    /// <summary>The answer to a request that is not let in; null when it is.</summary>
    public IResult? Refusal(HttpRequest request)
    {
        if (IsClosed)
            return Problems.Forbidden(ClosedReason);

        // A site that points its own name at 127.0.0.1 reaches this socket, but cannot change the name in the request.
        if (ReliesOnLoopback && !IsLoopback(request.Host.Host))
            return Problems.Forbidden("With no key, the service answers only to localhost and loopback addresses.");
        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method) && IsFromAnotherSite(request))
            return Problems.Forbidden("Another site's page may not post to this service.");
        if (key is null || key.IsIn(request.Headers.Authorization))
            return null;
        request.HttpContext.Response.Headers.WWWAuthenticate = new(["Basic realm=\"LsvStream\"", "Bearer"]);
        return Problems.Of(
            StatusCodes.Status401Unauthorized,
            "Send the key as 'Authorization: Bearer KEY'. In a browser, give it as the password, with any user name.");
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || host.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    // Browsers send Sec-Fetch-Site only to loopback and HTTPS, and Origin with every post. Other clients send neither.
    private static bool IsFromAnotherSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"] is [{ } site] ? site is not ("same-origin" or "none")
        : request.Headers.Origin is [{ } origin]
            && !(Uri.TryCreate(origin, UriKind.Absolute, out var uri)
                && uri.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase));

    [LoggerMessage(LogLevel.Warning, ClosedReason)]
    private partial void LogClosed();
}
