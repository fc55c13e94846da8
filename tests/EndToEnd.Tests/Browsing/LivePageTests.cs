using System.Globalization;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.EndToEnd.Tests.Fixtures;
using OpenQA.Selenium;
using OpenQA.Selenium.Interactions;

namespace LsvStream.EndToEnd.Tests.Browsing;

[Collection<SharedBrowser>]
public sealed class LivePageTests(Browser browser) : IAsyncLifetime
{
    private const string Hostile = "<img src=x onerror=\"document.title='hacked'\"></td><b>&amp;";
    private const string Smiles = "document.querySelector('.plot')";

    private TestKafka kafka = null!;

    public async ValueTask InitializeAsync() => kafka = await TestKafka.StartAsync();

    public ValueTask DisposeAsync() => kafka.DisposeAsync();

    [Fact]
    public async Task The_page_follows_the_service_from_empty_to_ticking_to_gone()
    {
        var app = await kafka.HostAsync();
        browser.Open(app.Urls.Single());
        await browser.ShowsAsync("#waiting", "Waiting for quotes");
        await SendSpotAsync("EURUSD", 1.125);
        await browser.ShowsAsync("#waiting", "Waiting for a model of EURUSD");

        await SendMarketAsync();
        await browser.ShowsAsync("#pairs", "ok");
        await browser.ShowsAsync(".errors", "5Y");
        await browser.HoldsAsync($"{Smiles}.querySelectorAll('.scatterlayer .point').length === 100");

        new Actions(browser.Driver).MoveToElement(browser.Find(".plot"), -80, -60)
            .ClickAndHold().MoveByOffset(50, 40).MoveByOffset(50, 40).Release().Perform();
        await browser.HoldsAsync($"{Smiles}.layout.xaxis.autorange === false");
        var zoom = browser.Evaluate($"{Smiles}.layout.xaxis.range");
        var drawn = browser.Evaluate($"{Smiles}.data[1].text");

        await browser.TurnToAsync("marks");
        await kafka.Wire.SendAsync("trades", "call", Call("call"));
        await browser.ShowsAsync("#book", "USD");
        await browser.ShowsAsync("#terms label", "Notional");
        browser.Find("#terms [name=notional]").SendKeys(Keys.End + "7");
        await SendSpotAsync("EURUSD", 1.1356);
        await browser.ShowsAsync(".headline", "1.1356");
        await browser.ShowsAsync("#book .change.up", "+");
        await browser.ShowsAsync("#totals", browser.Text("#book .value").Split(' ')[0]);
        Assert.Equal("10000007", browser.Evaluate("document.activeElement.value"));

        await browser.TurnToAsync("fit");
        await Eventually.TrueAsync(() => browser.Evaluate($"{Smiles}.data[1].text") != drawn, "new smiles");
        Assert.Equal(zoom, browser.Evaluate($"{Smiles}.layout.xaxis.range"));
        await browser.TurnToAsync("touches");
        browser.Find("#compare").Click();
        await browser.HoldsAsync("document.querySelectorAll('[data-sheet=touches] .point').length === 42");
        Assert.Empty(browser.Text("#shock"));
        Assert.Empty(browser.ConsoleProblems);

        await app.StopAsync(TestContext.Current.CancellationToken);
        await browser.ShowsAsync("#connection", "disconnected");
        await browser.ShowsAsync(".headline", "1.1356");
    }

    [Fact]
    public async Task The_form_prices_every_product_by_keyboard_and_says_why_when_it_cannot()
    {
        await OpenCalibratedAsync();
        await browser.ShowsAsync("#terms label", "Strike");
        browser.Find("#product").SendKeys("Vanilla");
        browser.Find("#terms [name=strike]").SendKeys(Keys.Enter);
        await browser.ShowsAsync("#price-result .value", "USD");
        await kafka.Wire.SendAsync("trades", "call", Call("call"));
        var booked = (await kafka.Wire.WaitForAsync("marks", "call")).Number("value");
        var shown = browser.Text("#price-result .value").Split(' ')[0];
        Assert.Equal(booked, double.Parse(shown, CultureInfo.InvariantCulture), 1.0);

        var products = typeof(Trade).GetCustomAttributes<JsonDerivedTypeAttribute>().Count();
        Assert.Equal(products, browser.Driver.FindElements(By.CssSelector("#product option")).Count);
        for (var i = 0; i < products; i++)
        {
            browser.Find("#product").SendKeys(i == 0 ? Keys.Home : Keys.ArrowDown);
            Assert.Empty(browser.Text("#price-result"));
            browser.Find("#price-form button").SendKeys(Keys.Enter);
            await browser.ShowsAsync("#price-result", "USD ±");
        }
        Assert.Empty(browser.ConsoleProblems);

        browser.Find("#terms [name=initialRate]").SendKeys(Keys.Home + "-" + Keys.Enter);
        await browser.ShowsAsync("#price-result", "'initialRate' must be positive");
    }

    [Fact]
    public async Task Hostile_text_in_an_id_a_label_or_a_reject_is_shown_as_text()
    {
        await OpenCalibratedAsync();
        await kafka.Wire.SendAsync("trades", Hostile, Call(Hostile));
        await SendSpotAsync(Hostile, 1);
        await browser.ShowsAsync("#book tbody th", Hostile);
        await browser.ShowsAsync("#book .remark", $"trader: {Hostile}");
        await browser.TurnToAsync("operations");
        await browser.ShowsAsync("#control-note", "read only");
        Assert.Empty(browser.Text("#control-form"));
        await browser.ShowsAsync("#rejects", Hostile[..30]);
        Assert.Equal("0", browser.Evaluate("document.querySelectorAll('img, main b').length"));
        Assert.Equal("EURUSD · LsvStream", browser.Driver.Title);
        Assert.Empty(browser.ConsoleProblems);
    }

    [Fact]
    public async Task A_bookmarked_pair_is_shown_once_it_arrives_and_so_is_its_failure()
    {
        browser.Open($"{(await kafka.HostAsync()).Urls.Single()}/#EURUSD");
        await SendSpotAsync("AUDUSD", 0.7);
        await browser.ShowsAsync("#waiting", "AUDUSD");
        await SendMarketAsync();
        await browser.ShowsAsync(".headline", "EURUSD");

        var calibrated = await kafka.Wire.WaitForAsync(
            "status", "EURUSD", status => status.Text("state") == "calibrated");
        var pair = CurrencyPair.Parse("EURUSD").Value;
        var failure = new PairStatus(pair, calibrated.Sequence + 1, PairState.Failed, "It diverged.", default);
        await kafka.Wire.SendBytesAsync("status", "EURUSD", MarketJson.Serialize(failure));
        await browser.ShowsAsync("#notices", "the last good model stands. It diverged.");
        await browser.ShowsAsync("#pairs .selected", "failed");
    }

    private static string Call(string id) => JsonSerializer.Serialize(new
    {
        id,
        pair = "EURUSD",
        product = "vanilla",
        optionType = "call",
        strike = 1.127,
        expiry = "2017-03-18",
        notional = 1e6,
        trader = id,
    });

    private async Task OpenCalibratedAsync()
    {
        browser.Open($"{(await kafka.HostAsync()).Urls.Single()}/#EURUSD/marks");
        await SendMarketAsync();
        await browser.ShowsAsync(".headline", "1.1270");
    }

    private Task SendMarketAsync() => kafka.Wire.SendMarketAsync(TestFiles.Sample("synthetic-paper.jsonl"));

    private Task SendSpotAsync(string pair, double rate) => kafka.Wire.SendAsync(
        "quotes.fx",
        "spot",
        JsonSerializer.Serialize(new { type = "fxSpot", time = "2016-03-18T16:00:00Z", pair, rate }));
}
