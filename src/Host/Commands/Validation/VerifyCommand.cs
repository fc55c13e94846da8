using System.CommandLine;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Host.Cli;
using LsvStream.Quant.Pricing.Repricing;
using LsvStream.Studies.Paper;

namespace LsvStream.Host.Commands.Validation;

/// <summary>
/// <c>lsv verify</c>: measures a model's fit by simulation, and can check its parameter fits globally.
/// </summary>
internal static class VerifyCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("MODEL") { Description = "A model document." };
        var paths = PathsOption(VanillaRepricer.DefaultPaths);
        var seed =
            TextOption.Count("--seed", "The seed of the paths and of the global search. Default 1.", 0, int.MaxValue);
        var maxBp = TextOption.Positive(
            "--max-bp", "BP",
            "Fail if a quote misses by more than this plus three standard errors. Default: the model's tolerance.");
        var meanBp = TextOption.Positive("--mean-bp", "BP", "Fail if the mean absolute error is more than this.");
        var global = new Option<bool>("--global")
        {
            Description =
                "Also search for better CIR++ and Heston parameters by differential evolution, and fail if there are "
                + "any.",
        };
        var command = new LsvCommand(
            "verify", "Reprice a model's quotes on fresh paths. Exits with 1 if a check fails.",
            "lsv verify model.json", "lsv verify model.json --max-bp 1.5 --mean-bp 0.5 --global")
        {
            file, paths, seed, maxBp, meanBp, global,
        };
        command.SetAction((parse, cancellation) =>
        {
            var terminal = Terminal.Of(parse);
            var model = ModelFile.Read(parse.GetRequiredValue(file));
            var draws = parse.GetValue(seed) ?? 1;
            if (model.Fit.Quotes.IsEmpty)
                throw new FailureException(
                    Failure.BadInput("The model has no fit.quotes, so there is nothing to reprice."));
            var searched = parse.GetValue(global)
                ? terminal.WithProgress("Searching", progress =>
                    GlobalCheck.Run(model, draws, progress, cancellation)).Value
                : null;
            var fit = terminal.WithProgress("Repricing", progress =>
                FreshFit.Of(model, parse.GetValue(paths)
                    ?? VanillaRepricer.DefaultPaths, draws, progress, cancellation));
            Print(terminal, fit);
            var promised = (model.Provenance?.Settings?.Calibration ?? parse.Settings().Calibration).ToleranceBp;
            var passed = Judge(terminal, model, fit, parse.GetValue(maxBp) ?? promised, parse.GetValue(meanBp));
            passed &= searched is null || Judge(terminal, searched);
            return Task.FromResult(passed ? ExitCode.Done : ExitCode.Failed);
        });
        return command;
    }

    public static Option<int?> PathsOption(int fallback) => TextOption.Count(
        "--paths", $"How many fresh paths reprice the quotes. Default {fallback}.", PricingSettings.MinPaths,
        PricingSettings.MaxPaths);

    public static void Print(Terminal terminal, FreshFit fit)
    {
        var table = new TextTable("Tenor", "Pillar", "Strike", "Market %", "Simulated %", "Error bp", "Std error bp");
        foreach (var repriced in fit.Quotes)
        {
            var quote = repriced.Quote;
            table.Add(quote.Tenor, quote.Pillar, $"{quote.Strike:G6}",
                $"{100 * quote.MarketVol:0.000}", $"{100 * repriced.SimulatedVol:0.000}",
                BasisPoints.Signed(repriced.SimulatedVol - quote.MarketVol, places: 2),
                $"{repriced.StandardErrorBp:0.00}");
        }
        terminal.Write(table);
        terminal.Line($"Worst {fit.WorstBp:0.00} bp, mean {fit.MeanBp:0.00} bp, with a mean standard error "
            + $"of {fit.NoiseBp:0.00} bp.");
    }

    private static bool Judge(Terminal terminal, ModelDocument model, FreshFit fit, double limit, double? meanLimit)
    {
        var misses = fit.Misses(limit);
        var bound = $"by more than {limit:0.##} bp plus three standard errors";
        var excuse = model.Status == ModelStatus.Degraded ? "; the model itself says that it is degraded" : "";
        terminal.Line(misses.IsEmpty
            ? $"Passed: no quote misses {bound}."
            : $"FAILED: {misses.Length} of {fit.Quotes.Length} quotes miss {bound}{excuse}.");
        if (FreshFit.Allowance * fit.Quotes.Max(quote => quote.StandardErrorBp) is var slack && slack > limit)
            terminal.Note($"note: three standard errors come to as much as {slack:0.0} bp; more --paths would make "
                + "the check sharper.");
        if (meanLimit is not { } mean)
            return misses.IsEmpty;
        terminal.Line(fit.MeanBp <= mean
            ? $"Passed: the mean is within {mean:0.##} bp."
            : $"FAILED: the mean is over {mean:0.##} bp.");
        return misses.IsEmpty && fit.MeanBp <= mean;
    }

    private static bool Judge(Terminal terminal, GlobalFit[] fits)
    {
        terminal.Line();
        if (fits.Length == 0)
        {
            terminal.Line("The model has no fitted parameters to search.");
            return true;
        }
        var table = new TextTable("Parameters", "Model cost %", "Local fit %", "Global search %", "Best found");
        foreach (var fit in fits)
        {
            table.Add(fit.IsPinned ? $"{fit.Name} (pinned)" : fit.Name,
                double.IsFinite(fit.Published) ? $"{100 * fit.Published:0.000}" : "-",
                $"{100 * fit.Local:0.000}", $"{100 * fit.Global:0.000}", fit.Best);
        }
        terminal.Write(table);
        var beaten = string.Join(" and the ", fits.Where(fit => fit.IsBeaten).Select(fit => fit.Name));
        terminal.Line(beaten.Length == 0
            ? "Passed: the global search beats no local fit."
            : $"FAILED: the global search found better parameters for the {beaten}.");
        return beaten.Length == 0;
    }
}
