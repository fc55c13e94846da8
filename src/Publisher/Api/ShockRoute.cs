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
    /// <summary>The largest moves either way: a crisis, and still a market that calibrates.</summary>
    private static readonly MarketShock Largest = new(Spot: 0.2, Vol: 0.05, RiskReversal: 0.02, Rate: 0.02);

    private static readonly string Usage = $"Give any of spot (up to {Largest.Spot} either way), vol ({Largest.Vol}), "
        + $"riskReversal ({Largest.RiskReversal}) and rate ({Largest.Rate}), as decimals.";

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
        if (Read(json) is not { } shock || !IsWithinLimits(shock))
            return Problems.Of(Failure.BadInput(Usage));
        return shocker.Shock(pair.Value, shock)
            ? Results.NoContent()
            : Problems.NotFound($"The demo does not simulate {pair}.");
    }

    private static bool IsWithinLimits(MarketShock shock) =>
        Math.Abs(shock.Spot) <= Largest.Spot
        && Math.Abs(shock.Vol) <= Largest.Vol
        && Math.Abs(shock.RiskReversal) <= Largest.RiskReversal
        && Math.Abs(shock.Rate) <= Largest.Rate;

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
