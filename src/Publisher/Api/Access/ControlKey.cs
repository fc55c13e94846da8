using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using Microsoft.AspNetCore.Http;

namespace LsvStream.Publisher.Api.Access;

/// <summary>Decides who may change controls. They move every mark, so the key that reads is not enough.</summary>
internal sealed class ControlKey
{
    public const string Variable = "LSV_CONTROL_KEY";
    public const string Header = "X-Control-Key";

    private readonly ApiKey? key;

    private ControlKey(ApiKey? key) => this.key = key;

    public bool IsSet => key is not null;

    public static Result<ControlKey> Load(HttpSettings settings, string? variable, ApiKey? apiKey)
    {
        var key = ApiKey.Load(new KeySource(Variable, variable, "http.controlKeyFile", settings.ControlKeyFile));
        if (!key.IsSuccess)
            return key.Failure;
        return apiKey is not null && key.Value?.IsSameAs(apiKey) == true
            ? Failure.BadInput("The control key must not be the API key.")
            : new ControlKey(key.Value);
    }

    /// <summary>The answer to a request that may not change controls; null when it may.</summary>
    public IResult? Refusal(HttpRequest request)
    {
        if (key is null)
            return Problems.Forbidden($"Controls cannot be changed here: set {Variable} or http.controlKeyFile.");
        return key.Is(request.Headers[Header].ToString())
            ? null
            : Problems.Forbidden($"Send the control key in the header {Header}.");
    }
}
