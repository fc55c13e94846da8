using System.Net;
using System.Text;
using System.Text.Json;
using LsvStream.Domain.Primitives;
using LsvStream.Publisher.Api;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace LsvStream.Publisher.Tests.Api;

[Collection<SharedPublisher>]
public sealed class PriceRouteTests(ServedPairs fixture)
{
    /// <summary>Nearly forty years of weekly fixings, which take seconds.</summary>
    private static readonly string LongTrade = JsonSerializer.Serialize(new
    {
        id = "long",
        pair = "EURUSD",
        product = "accumulator",
        side = "buy",
        strike = 1,
        knockOut = 9,
        notional = 1,
        fixings = Enumerable.Range(1, 2000).Select(week => new DateOnly(2021, 3, 1).AddDays(7 * week)),
    });

    private readonly SubscriberHost host = fixture.Host;

    [Fact]
    public async Task A_trade_is_priced_on_the_latest_model_and_stays_out_of_the_book()
    {
        var mark = await host.PostAsync("api/price", SubscriberHost.Call("quote")).JsonAsync();
        Assert.Equal(SubscriberHost.CallValue, mark.GetProperty("value").GetDouble(), 40.0);
        Assert.Equal(("USD", "EURUSD-7"), (mark.Text("currency"), mark.Text("modelId")));
        await host.GetAsync("api/marks/quote").HasStatusAsync(HttpStatusCode.NotFound);
    }

    [Theory]
    [InlineData("\"strike\":1", "\"strike\":-1", HttpStatusCode.BadRequest, "'strike' must be positive")]
    [InlineData("}", "", HttpStatusCode.BadRequest, "trade")]
    [InlineData("EURUSD", "EURNOK", HttpStatusCode.Conflict, "EURNOK has no model")]
    [InlineData("2022-03-01", "2020-03-02", HttpStatusCode.Conflict, "2020-03-02")]
    public Task A_trade_with_no_price_is_a_problem_that_names_the_cause(
        string from, string to, HttpStatusCode status, string cause) =>
        host.PostAsync("api/price", SubscriberHost.Call("t").Replace(from, to, StringComparison.Ordinal))
            .IsProblemAsync(status, cause);

    [Fact]
    public Task A_body_past_the_limit_is_refused() => host
        .PostAsync("api/price", new string(' ', JsonBody.MaxBytes + 1), ("Expect", "100-continue"))
        .IsProblemAsync(HttpStatusCode.RequestEntityTooLarge, $"{JsonBody.MaxBytes}");

    [Fact]
    public Task A_body_must_say_that_it_is_json() => host.Http
        .PostAsync("api/price", new StringContent(SubscriberHost.Call("t")), TestContext.Current.CancellationToken)
        .IsProblemAsync(HttpStatusCode.UnsupportedMediaType, "application/json");

    [Fact]
    public async Task A_full_queue_refuses_at_once_and_empties_when_its_callers_leave()
    {
        using var leave = new CancellationTokenSource();
        var calls = Enumerable.Range(0, 2 * PriceRoute.MaxWaiting)
            .Select(_ => new StringContent(LongTrade, Encoding.UTF8, "application/json"))
            .Select(body => host.Http.PostAsync("api/price", body, leave.Token))
            .ToList();
        await (await Task.WhenAny(calls)).IsProblemAsync(HttpStatusCode.TooManyRequests, "already waiting");

        await leave.CancelAsync();
        await Eventually.TrueAsync(
            async () => (await host.PostAsync("api/price", SubscriberHost.Call("t"))).IsSuccessStatusCode,
            () => "a price to be given again");
    }

    [Fact]
    public async Task Work_stops_at_the_time_limit()
    {
        var clock = new FakeTimeProvider();
        using var pricer = ActivatorUtilities.CreateInstance<RequestPricer>(host.App.Services, clock);
        var answer = pricer.PriceAsync(Encoding.UTF8.GetBytes(LongTrade), null, TestContext.Current.CancellationToken);
        await Eventually.TrueAsync(
            () =>
            {
                clock.Advance(RequestPricer.TimeLimit);
                return answer.IsCompleted;
            }, "the time limit");
        Assert.Equal(FailureKind.CalculationFailed, (await answer).Failure?.Kind);
        Assert.Contains("10 s", (await answer).Failure!.Message, StringComparison.Ordinal);
    }
}
