using System.ComponentModel.DataAnnotations;

namespace LsvStream.Domain.Settings;

/// <summary>Who may use the HTTP API and the page, and how much.</summary>
/// <param name="ApiKeyFile">A file that holds the key. The variable <c>LSV_API_KEY</c> wins over it.</param>
/// <param name="AllowAnonymous">With no key set, serves anyone who can reach the address.</param>
/// <param name="RequestsPerSecond">The steady rate allowed to one client address; a burst may be twice that.</param>
/// <param name="ControlKeyFile">A file that holds the key to controls. <c>LSV_CONTROL_KEY</c> wins over it.</param>
internal sealed record HttpSettings(
    string? ApiKeyFile = null,
    bool AllowAnonymous = false,
    [property: Range(1, 1_000_000)] int RequestsPerSecond = 100,
    string? ControlKeyFile = null);
