using System.CommandLine;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Files;
using LsvStream.Files.Names;

namespace LsvStream.Host.Cli;

/// <summary>A command's quote or trade files, and the flags that supply what those files lack.</summary>
internal sealed class InputFileOptions
{
    private readonly Argument<string[]> files;

    private readonly Option<CurrencyPair?> pair = TextOption.Of(
        "--pair", "PAIR", "The pair to take from the files, and that of a grid which names none.", CurrencyPair.Parse);

    private readonly Option<DateOnly?> date =
        TextOption.Of("--date", "YYYY-MM-DD", "The date of quotes that have none.", ParseDate);

    private readonly Option<double?> spot =
        TextOption.Positive("--spot", "RATE", "The pair's spot, in place of any in the files.");

    private readonly Option<DateOnly?> until =
        TextOption.Of("--until", "YYYY-MM-DD", "Leave out quotes after this FX day.", ParseDate);

    private readonly Option<VolUnits?> units = TextOption.Choice<VolUnits>(
        "--units", "What a table's bare vols and rates are in, where that is in doubt.");

    private readonly Option<DateOrder?> dateOrder = TextOption.Choice<DateOrder>(
        "--date-order", "How to read a date such as 01/02/2024 in a table.");

    private readonly Option<DecimalMark?> decimalMark = TextOption.Choice<DecimalMark>(
        "--decimal", "How to read a number such as 1,250 in a table.");

    private readonly Option<string[]> sheets = new("--sheet")
    {
        Description = "Read only this sheet of a workbook. May be given again.",
        HelpName = "NAME",
    };

    private readonly Option<string[]> renamings = new("--map")
    {
        Description = "What a column or a row's label means, as in vol_rr=25RR or 3=ignore. May be given again.",
        HelpName = "NAME=MEANING",
    };

    private InputFileOptions(string name, string description) =>
        files = new(name) { Description = description, Arity = ArgumentArity.OneOrMore };

    /// <summary>Adds <c>FILE...</c> and every flag, for a command that takes quotes.</summary>
    public static InputFileOptions AddTo(
        Command command, string description = "Quote files: JSON Lines, JSON, CSV, xlsx or ORE.")
    {
        var options = AddTo(command, "FILE", description);
        foreach (var option in new Option[] { options.pair, options.date, options.spot, options.until, options.units })
            command.Add(option);
        return options;
    }

    /// <summary>Adds <c>TRADES...</c> and the flags that a table of trades can need.</summary>
    public static InputFileOptions AddTradesTo(Command command) =>
        AddTo(command, "TRADES", "Trade files: JSON Lines, JSON, CSV or xlsx.");

    /// <summary>
    /// Reads the files and prints their notes. Throws <see cref="FailureException"/> if any is not valid.
    /// </summary>
    public InputData Read(ParseResult parse)
    {
        var hints = new FileHints
        {
            Pair = parse.GetValue(pair),
            Date = parse.GetValue(date),
            Spot = parse.GetValue(spot),
            Until = parse.GetValue(until),
            Units = parse.GetValue(units),
            DateOrder = parse.GetValue(dateOrder),
            DecimalMark = parse.GetValue(decimalMark),
            Sheets = parse.GetValue(sheets) ?? [],
            Renamings = [.. (parse.GetValue(renamings) ?? []).Select(text => Renaming.Parse(text).Value)],
            PipSizeOf = quoted => new PairConventions(quoted, parse.Settings().For(quoted).Pair).PipSize,
        };
        var data = InputFiles.Read(parse.GetRequiredValue(files), hints, TimeProvider.System).Value;
        foreach (var note in data.Notes)
            Terminal.Of(parse).Note($"note: {note}");
        return data;
    }

    /// <summary>
    /// Reads the files, and takes the standing quotes of <c>--pair</c> or of the only pair with vols.
    /// </summary>
    public MarketSnapshot ReadMarket(ParseResult parse) => MarketOf(Read(parse), parse);

    public MarketSnapshot MarketOf(InputData data, ParseResult parse) => data.Market(parse.GetValue(pair)).Value;

    /// <summary>Whether the path is one of the files, which an output must then not replace.</summary>
    public bool Includes(ParseResult parse, string path) =>
        File.Exists(path) && parse.GetRequiredValue(files).Select(Path.GetFullPath).Contains(Path.GetFullPath(path));

    private static InputFileOptions AddTo(Command command, string name, string description)
    {
        var options = new InputFileOptions(name, description);
        options.files.Validators.Add(result =>
        {
            // The parser would take a misspelt flag for one more file.
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal))
                is { } flag)
                result.AddError($"{UserText.Quote(flag.Value)} is not a flag of this command.");
        });
        command.Add(options.files);
        command.Add(options.dateOrder);
        command.Add(options.decimalMark);
        command.Add(options.sheets);
        command.Add(options.renamings);
        return options;
    }

    private static Result<DateOnly> ParseDate(string text) =>
        DateOnly.TryParseExact(text, ["yyyy-MM-dd", "yyyyMMdd"], out var day)
        && day.Year is >= QuoteLimits.FirstYear and <= QuoteLimits.LastYear
            ? day
            : Failure.BadInput($"{UserText.Quote(text)} is not a date such as 2025-02-10.");
}
