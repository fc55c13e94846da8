using LsvStream.Domain.Primitives;
using LsvStream.Domain.Risk;
using LsvStream.Domain.Settings;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Explain;
using LsvStream.Publisher.Risk;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static LsvStream.Publisher.Api.JsonAnswers;

namespace LsvStream.Publisher.Api;

/// <summary>The routes of live risk, and of the move since the last close.</summary>
internal sealed class RiskRoutes(
    TopicTable<RiskPart> table, RiskBoard board, Explanations explanations, KafkaCluster cluster, LsvSettings settings)
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("risk", (RiskRoutes routes) => routes.Summaries())
            .WithName("listRisk").WithSummary("Every pair's total risk.")
            .ProducesMessage("risk", many: true);
        api.MapGet("pairs/{pair}/risk", (string pair, string? trades, RiskRoutes routes) => routes.Risk(pair, trades))
            .WithName("getRisk").WithSummary("The pair's risk, in total and, unless trades=false, by trade.")
            .ProducesMessage("risk").ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("pairs/{pair}/explain", (string pair, HttpContext context, RiskRoutes routes) =>
                routes.ExplainAsync(pair, context))
            .WithName("explainMove").WithSummary("The book's move since the last close, split by its causes.")
            .ProducesMessage("move").ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict).ProducesProblem(StatusCodes.Status422UnprocessableEntity);
    }

    private IResult Summaries() => Many(
        table.Entries.Where(entry => entry.Value is { Page: null })
            .OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => entry.Record.Value!));

    private IResult Risk(string name, string? trades) => ForPair(name, pair => trades switch
    {
        "false" => Document(table.Find(pair.ToString())) ?? NoRisk(pair),
        "true" or null => board.Latest(pair) is { } risk ? One(RiskPart.Serialize(risk)) : NoRisk(pair),
        _ => Problems.Of(Failure.BadInput($"'trades' is true or false, not {UserText.Quote(trades)}.")),
    });

    private IResult NoRisk(CurrencyPair pair) => Problems.NotFound(
        !settings.Risk.Live ? "Live risk is turned off by the setting risk.live."
        : !cluster.Has(Topics.Risk) ? "Live risk is off, because its topic does not exist."
        : $"{pair} has no risk yet.");

    private async Task<IResult> ExplainAsync(string name, HttpContext context)
    {
        var pair = CurrencyPair.Parse(name);
        if (!pair.IsSuccess)
            return Problems.Of(pair.Failure);
        if (explanations.Ask(pair.Value) is not { } asked)
            return Problems.NotFound($"{pair.Value} has no close yet to explain a move from.");
        return await asked.AnswerAsync(context.RequestAborted) switch
        {
            null => Problems.ComeBack(
                context, StatusCodes.Status503ServiceUnavailable, $"The move of {pair.Value} is being worked out."),
            { IsSuccess: true } report => One(report.Value),
            { } refused => Problems.Of(refused.Failure!),
        };
    }
}
