using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LsvStream.Publisher.Api;

/// <summary>The demo's shock control.</summary>
internal static class ShockRoute
{
    private const string Usage = "Give any of spot (up to 0.2 either way), vol (0.05), riskReversal (0.02) and rate (0.02), as decimals.";

    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    public static void Map(RouteGroupBuilder api, IMarketShocker shocker) => api
        .MapPost("pairs/{pair}/shock", (string pair, HttpRequest request) =>
            JsonBody.HandleAsync(request, json => Task.FromResult(Apply(shocker, CurrencyPair.Parse(pair), json))))
        .ExcludeFromDescription();

    private static IResult Apply(IMarketShocker shocker, Result<CurrencyPair> pair, byte[] json)
    {
        if (!pair.IsSuccess)
            return Problems.Of(pair.Failure);
        if (Read(json) is not { Spot: >= -0.2 and <= 0.2, Vol: >= -0.05 and <= 0.05 } shock
            || shock is not { RiskReversal: >= -0.02 and <= 0.02, Rate: >= -0.02 and <= 0.02 })
            return Problems.Of(Failure.BadInput(Usage));
        return shocker.Shock(pair.Value, shock) ? Results.NoContent() : Problems.NotFound($"The demo does not simulate {pair}.");
    }

    private static MarketShock? Read(byte[] json)
    {
        try
        {
            return JsonSerializer.Deserialize<MarketShock>(json, Strict);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
