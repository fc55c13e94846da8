using System.Globalization;
using LsvStream.EndToEnd.Tests.Fixtures;
using OpenQA.Selenium;

namespace LsvStream.EndToEnd.Tests.Browsing;

[Collection<SharedBrowser>]
public sealed class DemoPageTests(Browser browser)
{
    private const string Reason = "<b>vendor</b> outage";

    private double Spot => double.Parse(browser.Text(".headline dd").Split('\n')[0], CultureInfo.InvariantCulture);

    [Fact]
    public async Task A_pair_picked_by_keyboard_is_shocked_and_then_paused_by_a_control()
    {
        _ = browser.Driver;
        using var demo = new LsvProcess(["demo", "--urls", "http://127.0.0.1:0"]);
        browser.Open((await demo.UrlAsync()).AbsoluteUri);
        await browser.HoldsAsync("document.querySelectorAll('#pairs a').length === 3");
        var second = browser.Text("#pairs a").Split('\n')[1];
        browser.Find("#pairs a").SendKeys(Keys.ArrowDown);
        await browser.ShowsAsync(".headline h2", second);
        await browser.HoldsAsync("document.querySelectorAll('[aria-label=Clock] .point').length === 92");

        var before = Spot;
        browser.Find("[aria-label='Spot +2%']").Click();
        browser.Find("[aria-label='Spot +2%']").Click();
        await Eventually.TrueAsync(() => Spot > 1.03 * before, "the shocked spot");

        browser.Find("#theme").SendKeys("Dark");
        await browser.HoldsAsync("document.querySelector('.plot').layout.paper_bgcolor === 'rgb(26, 30, 38)'");

        await PauseByControlAsync(second);
        browser.Find("#pause").SendKeys(Keys.Space);
        await browser.ShowsAsync("#connection", "paused");
        Assert.Empty(browser.ConsoleProblems);
    }

    private async Task PauseByControlAsync(string pair)
    {
        await browser.TurnToAsync("operations");
        await browser.ShowsAsync("#topics", "lsv.marks");
        await browser.ShowsAsync("#control-terms label", "Pair");
        browser.Find("#control-form [name=by]").SendKeys("desk");
        browser.Find("#control-form [name=reason]").SendKeys(Reason + Keys.Enter);
        await browser.ShowsAsync("#controls", $"Pause pair: {pair}\tdesk\t{Reason}");
        await browser.ShowsAsync("#trail", $"{pair}\tPaused");
        browser.Find("#controls button").Click();
        await browser.ShowsAsync("#controls", "No control is in force.");
    }
}
