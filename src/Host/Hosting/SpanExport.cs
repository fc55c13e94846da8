using LsvStream.Domain.Primitives;
using LsvStream.Messaging;
using OpenTelemetry.Exporter;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace LsvStream.Host.Hosting;

/// <summary>
/// Sends spans to an OpenTelemetry collector, if the standard variables name one. Otherwise none is made.
/// </summary>
internal static class SpanExport
{
    private const string ServiceName = "lsv";
    private const string Endpoint = "OTEL_EXPORTER_OTLP_ENDPOINT";
    private const string TracesEndpoint = "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT";

    public static void AddSpanExport(this WebApplicationBuilder builder)
    {
        if (!IsAddress(TracesEndpoint) && !IsAddress(Endpoint))
            return;
        // The SDK reads its variables through the host's configuration, which has no other.
        builder.Configuration.AddInMemoryCollection(
            from name in Environment.GetEnvironmentVariables().Keys.Cast<string>()
            where name.StartsWith("OTEL_", StringComparison.Ordinal)
            select KeyValuePair.Create(name, Environment.GetEnvironmentVariable(name)));
        builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(ServiceName).AddEnvironmentVariableDetector())
            .WithTracing(tracing => tracing.AddSource(Tracing.SourceName).AddOtlpExporter(UseTracesEndpoint));
    }

    /// <summary>The exporter reads only the general variable by itself.</summary>
    private static void UseTracesEndpoint(OtlpExporterOptions exporter)
    {
        if (Environment.GetEnvironmentVariable(TracesEndpoint) is { Length: > 0 } address)
            exporter.Endpoint = new(address);
    }

    /// <summary>The SDK would pass over a bad address in silence, and send to localhost.</summary>
    private static bool IsAddress(string variable)
    {
        if (Environment.GetEnvironmentVariable(variable) is not { Length: > 0 } text)
            return false;
        return Uri.TryCreate(text, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
            ? true
            : throw new FailureException(
                Failure.BadInput($"{variable} is not an address such as http://collector:4317."));
    }
}
