using System.Net;
using System.Net.Sockets;
using System.Threading.RateLimiting;
using LsvStream.Domain.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace LsvStream.Publisher.Api.Access;

/// <summary>
/// Guards every route of the API and the page: security headers, the rate limit, then the access policy.
/// </summary>
internal sealed class RequestGuard(AccessPolicy policy, HttpSettings settings) : IDisposable
{
    // Plotly styles its charts inline. No script may be inline, and nothing may come from elsewhere.
    private const string ContentSecurityPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>Enough for a browser to load the page at once, however low the steady rate.</summary>
    private const int SmallestBurst = 50;

    private readonly PartitionedRateLimiter<IPAddress> limiter = PartitionedRateLimiter.Create<IPAddress, IPAddress>(
        client => RateLimitPartition.GetTokenBucketLimiter(client, _ => new()
        {
            TokenLimit = Math.Max(2 * settings.RequestsPerSecond, SmallestBurst),
            TokensPerPeriod = settings.RequestsPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        }));

    /// <summary>Wraps each route's whole handler, so that nothing of a refused request is bound or read.</summary>
    public void Protect(IEndpointConventionBuilder routes) => routes.Finally(endpoint =>
    {
        var handle = endpoint.RequestDelegate!;
        endpoint.RequestDelegate = context => Refusal(context)?.ExecuteAsync(context) ?? handle(context);
    });

    public void Dispose() => limiter.Dispose();

    private IResult? Refusal(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = ContentSecurityPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "private, no-cache";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // The limit comes first, so that it also slows the guessing of keys.
        using var lease = limiter.AttemptAcquire(Client(context.Connection.RemoteIpAddress));
        return lease.IsAcquired
            ? policy.Refusal(context.Request)
            : Problems.TooMany(context, $"One client may make {settings.RequestsPerSecond} requests a second.");
    }

    /// <summary>An IPv6 host can use any address of its /64 network, so the network is the client.</summary>
    private static IPAddress Client(IPAddress? address) => address switch
    {
        null => IPAddress.Loopback,
        { IsIPv4MappedToIPv6: true } => address.MapToIPv4(),
        { AddressFamily: AddressFamily.InterNetworkV6 } => new([.. address.GetAddressBytes()[..8], .. new byte[8]]),
        _ => address,
    };
}
