using System.Security.Cryptography;
using LsvStream.Domain.Settings;
using LsvStream.Publisher.Api.Access;
using Microsoft.Extensions.DependencyInjection;

namespace LsvStream.Publisher.Page;

/// <summary>A control key for one run of the demo. The page fills it in, so that controls can be tried.</summary>
internal sealed record DemoControlKey(string Text)
{
    private const int HexDigits = 32;

    /// <summary>Does nothing if the user has set a key: that one is never shown.</summary>
    public static IServiceCollection AddTo(IServiceCollection services, HttpSettings settings)
    {
        var variable = Environment.GetEnvironmentVariable(ControlKey.Variable);
        if (ControlKey.Load(settings, variable, apiKey: null).Value.IsSet)
            return services;
        var key = new DemoControlKey(RandomNumberGenerator.GetHexString(HexDigits, lowercase: true));
        return services.AddSingleton(key).AddSingleton(ControlKey.Load(settings, key.Text, apiKey: null).Value);
    }
}
