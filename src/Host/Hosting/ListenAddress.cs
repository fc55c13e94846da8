using System.Net;
using System.Net.Sockets;
using LsvStream.Domain.Primitives;

namespace LsvStream.Host.Hosting;

/// <summary>Where HTTP is served.</summary>
internal static class ListenAddress
{
    public const int DefaultPort = 5080;

    /// <summary>The URLs asked for; or else loopback, on any free port if the default one is taken.</summary>
    public static string[] Choose(string? urls) => urls is null
        ? [$"http://127.0.0.1:{(IsFree(DefaultPort) ? DefaultPort : 0)}"]
        : [.. urls.Split(';', StringSplitOptions.TrimEntries).Select(Checked)];

    /// <summary>Kestrel listens on every interface for a host name that it does not know, as when misspelt.</summary>
    private static string Checked(string url)
    {
        var anyHost = url.Replace("://*", "://0.0.0.0", StringComparison.Ordinal)
            .Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
        if (!Uri.TryCreate(anyHost, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "http", PathAndQuery: "/", UserInfo: "" }
            || (uri.HostNameType == UriHostNameType.Dns && uri.Host != "localhost"))
        {
            throw new FailureException(Failure.BadInput(
                $"--urls: {UserText.Quote(url)} is not an address such as http://127.0.0.1:{DefaultPort}. "
                + "Give plain http, and localhost or an IP address."));
        }
        return uri is { Host: "localhost", Port: 0 } ? "http://127.0.0.1:0" : url;
    }

    private static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
