using System.Collections.Immutable;
using System.CommandLine;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Host.Cli;
using LsvStream.Quant.Pricing;

namespace LsvStream.Host.Commands.Pricing;

/// <summary>What the commands that value trades all take: a model, trade files, and how to simulate.</summary>
internal sealed class PricingOptions
{
    private readonly Option<int?> seed = TextOption.Count(
        "--seed", "The seed of the paths, in place of pricing.seed.", 0, int.MaxValue);

    private readonly Option<int?> paths = TextOption.Count(
        "--paths",
        "The number of paths, in place of pricing.paths.",
        PricingSettings.MinPaths,
        PricingSettings.MaxPaths);

    private readonly Argument<string> model;
    private readonly Option<bool> json;
    private readonly InputFileOptions files;

    public PricingOptions(Command command)
        : this(
            command,
            new("MODEL") { Description = "A model document." },
            "Print one JSON object for each trade, a line each.")
    {
    }

    public PricingOptions(Command command, Argument<string> model, string jsonHelp)
    {
        this.model = model;
        json = new("--json") { Description = jsonHelp };
        command.Add(model);
        files = InputFileOptions.AddTradesTo(command);
        command.Add(json);
        command.Add(paths);
        command.Add(seed);
    }

    public bool WantsJson(ParseResult parse) => parse.GetValue(json);

    /// <summary>Reads the files. Each trade takes their fixings for its dates; of two for a date, the later.</summary>
    public (ModelDocument Model, ImmutableArray<Trade> Trades, Pricer Pricer) Read(ParseResult parse)
    {
        var document = ModelFile.Read(parse.GetRequiredValue(model));
        var data = files.Read(parse);
        if (data.Trades.IsEmpty)
        {
            throw new FailureException(
                Failure.BadInput("The files hold no trade. A trade is an object or a row with a 'product'."));
        }
        var fixings = data.Fixings.ToLookup(fixing => (fixing.Pair, fixing.Date));
        var settings = parse.Settings().Pricing;
        return (
            document,
            [.. data.Trades.Select(trade => trade.WithFixings(
                document.ValuationDate, date => fixings[(trade.Pair, date)].LastOrDefault()?.Rate))],
            Pricer.With(new(parse.GetValue(paths) ?? settings.Paths, parse.GetValue(seed) ?? settings.Seed)));
    }
}
