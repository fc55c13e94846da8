using System.Globalization;
using LsvStream.EndToEnd.Tests.Fixtures;
using OpenQA.Selenium;

namespace LsvStream.EndToEnd.Tests.Browsing;

[Collection<SharedBrowser>]
public sealed class DemoPageTests(Browser browser)
{
    private double Spot => double.Parse(browser.Text(".headline dd").Split('\n')[0], CultureInfo.InvariantCulture);

    [Fact]
    public async Task A_pair_picked_by_keyboard_is_shocked_and_recalibrates()
    {
        _ = browser.Driver;
        using var demo = new LsvProcess(["demo", "--urls", "http://127.0.0.1:0"]);
        browser.Open((await demo.UrlAsync()).AbsoluteUri);
        await browser.HoldsAsync("document.querySelectorAll('#pairs a').length === 3");
        var second = browser.Text("#pairs a").Split('\n')[1];
        browser.Find("#pairs a").SendKeys(Keys.ArrowDown);
        await browser.ShowsAsync(".headline h2", second);
        await browser.ShowsAsync("#book", "Live");

        var before = Spot;
        browser.Find("[aria-label='Spot +2%']").Click();
        browser.Find("[aria-label='Spot +2%']").Click();
        await Eventually.TrueAsync(() => Spot > 1.03 * before, "the shocked spot");

        browser.Find("#theme").SendKeys("Dark");
        await browser.HoldsAsync("document.querySelector('.plot').layout.paper_bgcolor === 'rgb(26, 30, 38)'");
        browser.Find("#pause").SendKeys(Keys.Space);
        await browser.ShowsAsync("#connection", "paused");
        Assert.Empty(browser.ConsoleProblems);
    }
}
