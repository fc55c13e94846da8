using System.Collections.Immutable;
using System.Text;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Trades;
using LsvStream.Publisher.Page;
using LsvStream.Quant.Pricing;

namespace LsvStream.Publisher.Tests.Page;

public sealed class BookPageTests
{
    private static readonly Trade Booked = TradeJson.Parse(Encoding.UTF8.GetBytes(SubscriberHost.Call("b"))).Value;

    private static readonly Mark Refused =
        new Pricer().Price(SubscriberHost.FlatModel("EURUSD", 1), [Booked], CancellationToken.None)[0] with
        {
            TradeId = "a",
            Labels = ImmutableSortedDictionary<string, string>.Empty.Add("book", "Exotics"),
        };

    [Fact]
    public void A_mark_without_terms_and_terms_without_a_mark_each_have_a_row() =>
        Assert.Equal([new("a", null, Refused), new BookRow("b", Booked, null)], Rows(""));

    [Fact]
    public void The_filter_finds_a_label_in_any_case() => Assert.Equal("a", Assert.Single(Rows("EXOT")).Id);

    private static BookRow[] Rows(string filter) => BookPage.Of([Booked], [Refused], filter).Rows;
}
