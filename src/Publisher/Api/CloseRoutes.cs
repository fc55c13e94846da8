using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Publisher.Closes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static LsvStream.Publisher.Api.JsonAnswers;

namespace LsvStream.Publisher.Api;

/// <summary>The routes that read past closes.</summary>
internal static class CloseRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var closes = api.MapGroup("pairs/{pair}/closes");
        closes.MapGet("", Summaries)
            .WithName("listCloses").WithSummary("The summary of each of the pair's closes, newest first.")
            .ProducesMessage("close", many: true);
        closes.MapGet("{date}", Summary)
            .WithName("getClose").WithSummary("One close's summary, with its totals.")
            .ProducesMessage("close").ProducesProblem(StatusCodes.Status404NotFound);
        closes.MapGet("{date}/model", Model)
            .WithName("getClosingModel").WithSummary("The day's last model.")
            .ProducesMessage("model").ProducesProblem(StatusCodes.Status404NotFound);
        closes.MapGet("{date}/marks", Marks)
            .WithName("listClosingMarks").WithSummary("The whole book's marks at the close, by trade id.")
            .ProducesMessage("mark", many: true).ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static IResult Summaries(string pair, CloseArchive archive) => ForPair(pair, parsed => Many(
        archive.Dates(parsed).Reverse().Select(date => archive.Summary(parsed, date)).OfType<ClosePart>()
            .Select(BookJson.Serialize)));

    private static IResult Summary(string pair, string date, CloseArchive archive) =>
        ForClose(pair, date, archive, summary => One(BookJson.Serialize(summary)));

    private static IResult Marks(string pair, string date, CloseArchive archive) =>
        ForClose(pair, date, archive, summary => Many(archive.Marks(summary).Select(MarkJson.Serialize)));

    private static IResult Model(string pair, string date, CloseArchive archive) =>
        ForClose(pair, date, archive, summary => archive.Model(summary.Pair, summary.Date) is { } model
            ? One(ModelJson.Serialize(model))
            : Problems.NotFound($"The close of {summary.Pair} on {summary.Date:O} has no model."));

    private static IResult ForClose(string name, string day, CloseArchive archive, Func<ClosePart, IResult> answer) =>
        ForPair(name, pair =>
        {
            var date = CloseArchive.ParseDate(day);
            if (!date.IsSuccess)
                return Problems.Of(date.Failure);
            return archive.Summary(pair, date.Value) is { } summary
                ? answer(summary)
                : Problems.NotFound($"{pair} has no close on {date.Value:O}.");
        });
}
