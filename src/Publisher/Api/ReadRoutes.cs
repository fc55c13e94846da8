using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Messaging.Rejects;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static LsvStream.Publisher.Api.JsonAnswers;

namespace LsvStream.Publisher.Api;

/// <summary>The routes that read the latest state. What is on a topic goes out as the bytes that are there.</summary>
internal static class ReadRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("pairs", (PairDirectory pairs) => pairs.Summaries())
            .WithName("listPairs").WithSummary("Every pair, with its latest model's status, doubts, fit and age.");
        api.MapGet("pairs/{pair}/market", (string pair, TopicTable<MarketSnapshot> all) => Latest(all, pair, "market"))
            .WithName("getMarket").WithSummary("The pair's latest market snapshot.")
            .ProducesMessage("market").ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("pairs/{pair}/model", (string pair, TopicTable<ModelDocument> all) => Latest(all, pair, "model"))
            .WithName("getModel").WithSummary("The pair's latest model document. Send If-None-Match to poll cheaply.")
            .ProducesMessage("model").ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("pairs/{pair}/marks", MarksOfPair)
            .WithName("listMarks").WithSummary("The mark of each of the pair's trades, all on one model, by trade id.")
            .ProducesMessage("mark", many: true);
        api.MapGet("pairs/{pair}/trades", (string pair, TradeBook book) => ForPair(pair, one => Trades(book, [one])))
            .WithName("listTradesOfPair").WithSummary("The pair's trades, by id.")
            .ProducesMessage("trade", many: true);
        api.MapGet("pairs/{pair}/book", (string pair, TopicTable<BookTotals> all) => Latest(all, pair, "totals"))
            .WithName("getBook").WithSummary("The totals of the pair's marks.")
            .ProducesMessage("book").ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("books", AllTotals)
            .WithName("listBooks").WithSummary("Every pair's totals.")
            .ProducesMessage("book", many: true);
        api.MapGet("trades", (TradeBook book) => Trades(book, book.Pairs))
            .WithName("listTrades").WithSummary("The last good terms of every trade, by id.")
            .ProducesMessage("trade", many: true);
        api.MapGet("marks/{**tradeId}", MarkOfTrade)
            .WithName("getMark").WithSummary("One trade's latest mark.")
            .ProducesMessage("mark").ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("rejects", (RecentRejects rejects) => Many(rejects.Latest.Select(MarketJson.Serialize)))
            .WithName("listRejects").WithSummary("The most recently refused messages, newest first.")
            .ProducesMessage("reject", many: true);
    }

    private static IResult Latest<T>(TopicTable<T> table, string name, string what)
        where T : class =>
        ForPair(name, pair => Document(table.Find($"{pair}")) ?? Problems.NotFound($"{pair} has no {what} yet."));

    private static IResult MarksOfPair(string pair, SettledMarks marks) =>
        ForPair(pair, parsed => Many(marks.Of(parsed).Select(mark => mark.Record.Value!)));

    private static IResult AllTotals(TopicTable<BookTotals> totals) =>
        Many(totals.Entries.OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => entry.Record.Value!));

    private static IResult Trades(TradeBook book, IEnumerable<CurrencyPair> pairs) => Many(
        pairs.SelectMany(pair => book.Of(pair)).Select(booking => booking.Trade).OfType<Trade>()
            .OrderBy(trade => trade.Id, StringComparer.Ordinal).Select(TradeJson.Serialize));

    private static IResult MarkOfTrade(string? tradeId, TopicTable<Mark> marks)
    {
        var id = tradeId ?? "";
        return Document(marks.Find(id))
            ?? Document(marks.Find(WithSlashes(id)))
            ?? Problems.NotFound($"No trade {UserText.Quote(id)} has a mark.");
    }
}
