namespace LsvStream.EmbeddedBroker.Protocol;

/// <summary>A request, read up to its body, and the response being written to it.</summary>
/// <param name="Broker">The broker that was asked, numbered from 1.</param>
/// <param name="Version">The version of the request, which is that of the response too.</param>
/// <param name="Request">The body.</param>
/// <param name="Response">Takes the body of the response.</param>
/// <param name="Stopping">Ends any wait when the broker stops.</param>
internal sealed record Exchange(
    int Broker, short Version, WireReader Request, WireWriter Response, CancellationToken Stopping)
{
    /// <summary>False for a write that asked for no acknowledgement.</summary>
    public bool IsAnswered { get; set; } = true;

    /// <summary>Writes the throttle time, which responses have from some version on.</summary>
    public void ThrottleFrom(int version)
    {
        if (Version >= version)
            Response.NoThrottle();
    }

    /// <summary>Passes over a field that requests have from some version on, and that does not matter here.</summary>
    public void SkipFrom(int version, int bytes) => Request.Skip(Version >= version ? bytes : 0);

    /// <inheritdoc cref="SkipFrom"/>
    public void SkipTextFrom(int version)
    {
        if (Version >= version)
            Request.NullableText();
    }
}
