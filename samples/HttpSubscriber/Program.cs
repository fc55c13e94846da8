// Reads a pair's model over HTTP, and asks the service for the price of a one-year put.
using System.Text.Json;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;

if (args is not [var url, var pair])
{
    Console.Error.WriteLine("usage: HttpSubscriber URL PAIR");
    return 2;
}

using var http = new HttpClient { BaseAddress = new(url) };
if (Environment.GetEnvironmentVariable("LSV_API_KEY") is { Length: > 0 } key)
    http.DefaultRequestHeaders.Authorization = new("Bearer", key);

try
{
    var model = ModelJson.Parse(await ReadAsync(await http.GetAsync($"api/pairs/{pair}/model"))).Value;
    Console.WriteLine($"{model.Pair} model {model.Sequence} ({model.Status}): worst error {model.Fit.WorstBp:F2} bp");

    var put = new VanillaTrade
    {
        Id = "put",
        Pair = model.Pair,
        OptionType = OptionType.Put,
        Strike = model.Forward(1),
        Expiry = model.ValuationDate.AddYears(1),
        Notional = 1_000_000,
    };
    using var body = new ByteArrayContent(TradeJson.Serialize(put));
    body.Headers.ContentType = new("application/json");
    var mark = MarkJson.Parse(await ReadAsync(await http.PostAsync("api/price", body))).Value;
    Console.WriteLine($"1Y put {mark.Value:N0} ± {mark.StandardError:N0} {mark.Currency}, delta {mark.Delta:N0}");
    return 0;
}
catch (HttpRequestException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

// Every error of the API is a problem-details object whose "detail" gives the cause.
static async Task<byte[]> ReadAsync(HttpResponseMessage response)
{
    var json = await response.Content.ReadAsByteArrayAsync();
    return response.IsSuccessStatusCode
        ? json
        : throw new HttpRequestException(JsonElement.Parse(json).GetProperty("detail").GetString());
}
