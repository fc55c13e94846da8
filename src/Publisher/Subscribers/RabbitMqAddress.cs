using System.Net.Security;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using MassTransit;

namespace LsvStream.Publisher.Subscribers;

/// <summary>
/// Where RabbitMQ is. The credentials are held apart from the address, which is all that MassTransit logs.
/// </summary>
internal sealed class RabbitMqAddress
{
    public const string Variable = "LSV_RABBITMQ_URL";

    private readonly Uri url;

    private RabbitMqAddress(Uri url) => this.url = url;

    /// <summary>The address in the environment variable, else in the settings; null when neither gives one.</summary>
    public static Result<RabbitMqAddress?> Load(RabbitMqSettings settings, string? variable)
    {
        var (text, source) = string.IsNullOrEmpty(variable) ? (settings.Url, "rabbitMq.url") : (variable, Variable);
        if (text is null)
            return (RabbitMqAddress?)null;
        return Uri.TryCreate(text.Trim(), UriKind.Absolute, out var url)
            && url is { Scheme: "amqp" or "amqps", Host.Length: > 0, Query: "", Fragment: "" }
            ? new RabbitMqAddress(url)
            : Failure.BadInput(
                $"{source} must look like amqp://user:password@host:5672/vhost, or amqps for TLS. "
                + "Percent-encode any punctuation in the password.");
    }

    public void Configure(IRabbitMqBusFactoryConfigurator bus)
    {
        var useTls = url.Scheme == "amqps";
        var port = url.Port > 0 ? url.Port : useTls ? 5671 : 5672;
        var virtualHost = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : "/";
        bus.Host(url.Host, (ushort)port, virtualHost, host =>
        {
            if (url.UserInfo.Split(':', 2) is [var user, var password])
            {
                host.Username(Uri.UnescapeDataString(user));
                host.Password(Uri.UnescapeDataString(password));
            }

            // MassTransit's default accepts a certificate whose chain is not trusted.
            if (useTls)
                host.UseSsl(tls => tls.EnforcePolicyErrors(SslPolicyErrors.RemoteCertificateChainErrors));
        });
    }
}
