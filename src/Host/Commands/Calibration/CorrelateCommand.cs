using System.CommandLine;
using System.Text.Json.Nodes;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Host.Cli;
using LsvStream.Quant.History;

namespace LsvStream.Host.Commands.Calibration;

/// <summary><c>lsv correlate</c>: the three correlations, from a history of quotes.</summary>
internal static class CorrelateCommand
{
    private const int WeekDays = 7;
    private const int MaxPeriodDays = 92;
    private const int SettingDecimals = 3;

    // An overnight rate moves only at central banks' meetings, and this is the shortest that follows the market.
    private static readonly Tenor UsualTenor = Tenor.Parse("3M").Value;

    public static Command Create()
    {
        var command = new LsvCommand(
            "correlate", "Estimate the correlations of spot and the two short rates from a history of quotes.",
            "lsv correlate history.csv --pair EURUSD", "lsv correlate history.jsonl --tenor 1Y --days 1 --json");
        var files = InputFileOptions.AddTo(command);
        var tenor = TextOption.Of(
            "--tenor", "TENOR", $"The rate that stands for the short rate. Default {UsualTenor}.", Tenor.Parse);
        var days = TextOption.Count("--days", $"The days between samples. Default {WeekDays}.", 1, MaxPeriodDays);
        var json = new Option<bool>("--json") { Description = "Print one JSON object in place of the table." };
        Array.ForEach<Option>([tenor, days, json], command.Add);
        command.SetAction(parse =>
        {
            var data = files.Read(parse);
            var pair = files.MarketOf(data, parse).Pair;
            var pipSize = new PairConventions(pair, parse.Settings().For(pair).Pair).PipSize;
            var found = HistoricalCorrelations.Estimate(
                pair, [.. data.Quotes], parse.GetValue(tenor) ?? UsualTenor, parse.GetValue(days) ?? WeekDays, pipSize);
            if (parse.GetValue(json))
                Terminal.Of(parse).Line(ToJson(pair, found.Value).ToJsonString());
            else
                Print(Terminal.Of(parse), pair, found.Value);
            return ExitCode.Done;
        });
        return command;
    }

    private static Dictionary<string, SampleCorrelation?> Named(HistoricalCorrelations found) => new()
    {
        ["spotDomestic"] = found.SpotDomestic,
        ["spotForeign"] = found.SpotForeign,
        ["domesticForeign"] = found.DomesticForeign,
    };

    /// <summary>One figure of each correlation that could be estimated.</summary>
    private static JsonObject Figures(HistoricalCorrelations found, Func<SampleCorrelation, double> figure) => new(
        from named in Named(found)
        where named.Value is not null
        select KeyValuePair.Create(named.Key, (JsonNode?)figure(named.Value)));

    private static JsonObject ToJson(CurrencyPair pair, HistoricalCorrelations found) => new()
    {
        ["pair"] = $"{pair}",
        ["changes"] = found.Changes,
        ["domesticRate"] = found.DomesticSource,
        ["foreignRate"] = found.ForeignSource,
        ["correlation"] = Figures(found, each => each.Value),
        ["standardError"] = Figures(found, each => each.StandardError),
    };

    private static void Print(Terminal terminal, CurrencyPair pair, HistoricalCorrelations found)
    {
        terminal.Line($"{pair}, from {found.Changes} changes.");
        terminal.Line($"Domestic rate: {found.DomesticSource}. Foreign rate: {found.ForeignSource}.");
        var table = new TextTable("Correlation", "Estimate", "Standard error");
        foreach (var (name, estimate) in Named(found))
            table.Add(estimate is null
                ? [name, "-", "-"]
                : [name, $"{estimate.Value:F3}", $"{estimate.StandardError:F3}"]);
        terminal.Write(table);
        if (Named(found).ContainsValue(null))
            terminal.Note("note: A rate that never moves in the files has no correlation.");
        var rounded = Figures(found, each => Math.Round(each.Value, SettingDecimals)).ToJsonString();
        terminal.Line($"As settings: {{\"pairs\":{{\"{pair}\":{{\"correlation\":{rounded}}}}}}}");
    }
}
