using System.Globalization;
using LsvStream.EndToEnd.Tests.Book;

namespace LsvStream.EndToEnd.Tests.Browsing;

[Collection<SharedBrowser>]
public sealed class BookSheetTests(Browser browser)
{
    private const string Id = "<b>range";

    [Fact]
    public async Task After_a_close_the_page_shows_it_with_the_risk_and_the_move_since()
    {
        _ = browser.Driver;
        await using var rig = await BookRig.StartAsync(
            settings => settings with { Risk = new() { IntervalSeconds = 0, TimeShare = 1 } });
        await rig.OpenMarketAsync();
        await rig.BookAsync(Id);
        await rig.MarkAsync(Id);
        await rig.TickAsync((24, 1.104), (25, 1.105));
        var close = (await rig.LatestAsync("closes", "EURUSD/2016-03-14")).Json.GetProperty("totals");
        var mark = await rig.MarkAsync(Id, latest => latest.Number("spot") == 1.105);
        var value = Shown(mark.Number("value"));

        using var pairs = await rig.SendAsync(HttpMethod.Get, "pairs");
        browser.Open(new Uri(pairs.RequestMessage!.RequestUri!, "/#EURUSD/marks").AbsoluteUri);
        await browser.ShowsAsync("#closes", $"2016-03-14\t1.1000\t1\t{Shown(close.Number("value"))} USD");

        await browser.TurnToAsync("risk");
        await browser.ShowsAsync("#risk", $"{Id}\tUSD\t{value}");
        await browser.ShowsAsync("[aria-label=Barriers]", $"1.1150\t−{value}");
        await browser.HoldsAsync("document.querySelector('#risk .point')");

        await browser.TurnToAsync("move");
        await browser.ShowsAsync("#move", $"{Id}\tUSD\t{Shown(close.Number("value"))}\t{value}");
        await browser.HoldsAsync("document.querySelectorAll('#move .point').length === 7");
    }

    private static string Shown(double amount) => amount.ToString("N0", CultureInfo.InvariantCulture);
}
