using System.CommandLine;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Host.Cli;

/// <summary>The flags that override settings for one calibration.</summary>
internal sealed class ModelOptions
{
    private readonly Option<ModelKind?> model = TextOption.Choice<ModelKind>(
        "--model", "Random variance and rates (the default), random variance only, or local vol.");

    private readonly Option<SolverKind?> solver = TextOption.Choice<SolverKind>(
        "--solver", "The Fokker–Planck solver: fast finite differences (the default), or the paper's finite elements.");

    private readonly Option<Tenor?> maxExpiry = TextOption.Of(
        "--max-expiry", "TENOR", "The last expiry to calibrate to, such as 5Y. Default 10Y.", Tenor.Parse);

    public static ModelOptions AddTo(Command command)
    {
        var options = new ModelOptions();
        command.Add(options.model);
        command.Add(options.solver);
        command.Add(options.maxExpiry);
        return options;
    }

    /// <summary>The settings of <c>--config</c> with the flags laid over them.</summary>
    public LsvSettings SettingsFor(ParseResult parse, CurrencyPair pair)
    {
        var settings = parse.Settings();
        var own = settings.For(pair).Pair;
        return SettingsJson.Validate(settings with
        {
            Pairs = settings.Pairs.SetItem(pair, own with { MaxExpiry = parse.GetValue(maxExpiry) ?? own.MaxExpiry }),
            Calibration = settings.Calibration with
            {
                Model = parse.GetValue(model) ?? settings.Calibration.Model,
                Solver = parse.GetValue(solver) ?? settings.Calibration.Solver,
            },
        }).Value;
    }
}
