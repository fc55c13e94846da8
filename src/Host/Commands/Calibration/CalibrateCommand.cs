using System.CommandLine;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;
using LsvStream.Host.Cli;

namespace LsvStream.Host.Commands.Calibration;

/// <summary><c>lsv calibrate</c>: files in, one model out, with no broker.</summary>
internal static class CalibrateCommand
{
    public static Command Create()
    {
        var command = new LsvCommand(
            "calibrate",
            "Calibrate one pair from files, print the fit and write the model.",
            "lsv calibrate synthetic-paper.jsonl --out model.json",
            "lsv calibrate eurusd-grid.csv eurusd-rates.csv --max-expiry 2Y --out model.json",
            "lsv calibrate vols.xlsx rates.csv --pair USDJPY --date 2025-03-14 --spot 148.6 --out model.json",
            "lsv calibrate history.jsonl --until 2016-06-24 --warm-start yesterday.json --out today.json");
        var output = ModelPath("--out", "Where to write the model. Without it, only the fit is printed.");
        var warmStart = ModelPath("--warm-start", "An earlier model of the pair to start from.");
        var allWarnings = new Option<bool>("--all-warnings") { Description = "Spell out the routine warnings too." };
        command.Add(allWarnings);
        command.Add(output);
        command.Add(warmStart);
        var model = ModelOptions.AddTo(command);
        var files = InputFileOptions.AddTo(command);
        command.SetAction(parse =>
        {
            HeadStart.Begin();
            var market = files.ReadMarket(parse);
            if (parse.GetValue(output) is { } target && files.Includes(parse, target))
                throw new FailureException(
                    Failure.BadInput("--out names one of the quote files. Give the model another name."));
            var parent = parse.GetValue(warmStart) is { } parentPath ? ModelFile.Read(parentPath) : null;
            var terminal = Terminal.Of(parse);
            var settings = model.SettingsFor(parse, market.Pair);
            var calibrated = terminal.WhileBusy($"Calibrating {market.Pair}", () =>
                Calibrate(market, settings, parent));
            if (calibrated is null)
                terminal.Note(
                    "note: The market and settings are those of the --warm-start model, so that model stands.");
            var result = calibrated ?? parent!;
            if (parse.GetValue(output) is { } path)
                ModelFile.Write(path, result);
            FitSummary.Write(terminal, result, parse.GetValue(allWarnings));
            return ExitCode.Done;
        });
        return command;
    }

    private static Option<string> ModelPath(string name, string description) =>
        new(name) { Description = description, HelpName = "MODEL" };

    private static ModelDocument? Calibrate(MarketSnapshot market, LsvSettings settings, ModelDocument? parent)
    {
        var calibrator = new PairCalibrator(market.Pair, settings, new ShortRateCache(), TimeProvider.System);
        if (parent is not null && parent.Pair != default && parent.Pair != market.Pair)
            throw new FailureException(
                Failure.BadInput($"The --warm-start model is of {parent.Pair}, not {market.Pair}."));
        if (parent is not null)
            calibrator.Restore(parent);
        return calibrator.Calibrate(market, (parent?.Sequence ?? 0) + 1, CancellationToken.None).Value;
    }
}
