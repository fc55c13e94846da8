using System.Globalization;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Host.Cli;

/// <summary>A model as <c>lsv calibrate</c> shows it. The verdict comes last, where it stays on the screen.</summary>
internal static class FitSummary
{
    public static void Write(Terminal terminal, ModelDocument model, bool showsAllWarnings = false)
    {
        terminal.Line($"{model.Pair} on {model.ValuationDate:O}, spot {model.Spot:G8}. {model.Provenance?.Reason}");
        Section(terminal, "Market vol in percent, and (model less market) in basis points", Smiles(model));
        if (model.Fit.Touches is { } touches)
            Section(terminal, "Touches, in percent of the payout", Touches(touches, model));
        Section(terminal, "Parameters", Parameters(model));
        if (model.Provenance is { Stages.Length: > 0 } provenance)
            Section(terminal, "Stages", Stages(provenance));
        terminal.Line();
        foreach (var line in ModelVerdict.Lines(model, showsAllWarnings))
            terminal.Line(line);
    }

    private static void Section(Terminal terminal, string title, TextTable table)
    {
        terminal.Line();
        terminal.Line(title);
        terminal.Write(table);
    }

    private static TextTable Smiles(ModelDocument model)
    {
        var fit = model.Fit;
        var pillars = fit.Quotes.Select(quote => quote.Pillar).Distinct().OrderBy(PlaceInSmile).ToList();
        var table = new TextTable(["Tenor", "Forward", .. pillars]);
        foreach (var smile in fit.Quotes.GroupBy(quote => (quote.Time, quote.Tenor)).OrderBy(smile => smile.Key.Time))
        {
            var cells = pillars.Select(pillar => smile.FirstOrDefault(quote => quote.Pillar == pillar) is { } quote
                ? $"{100 * quote.MarketVol:F2} ({BasisPoints.Signed(quote.ModelVol - quote.MarketVol)})"
                : "-");
            table.Add([smile.Key.Tenor, Rate(model.Forward(smile.Key.Time), model.Spot), .. cells]);
        }
        return table;
    }

    private static TextTable Touches(IEnumerable<FittedTouch> touches, ModelDocument model)
    {
        string Level(double? barrier) => barrier is { } level ? Rate(level, model.Spot) : "-";
        var table = new TextTable("Tenor", "Product", "Lower", "Upper", "Payout", "Market", "Model", "Mixing");
        foreach (var touch in touches)
        {
            table.Add(
                touch.Tenor,
                EnumWords<TouchProduct>.Of(touch.Product),
                Level(touch.Lower),
                Level(touch.Upper),
                touch.PayoutCurrency.Code,
                $"{100 * touch.MarketPrice:F2}",
                $"{100 * touch.ModelPrice:F2}",
                $"{touch.Mixing:F3}");
        }
        return table;
    }

    /// <summary>To a tenth of a usual pip, which is six digits of the spot, so that a column lines up.</summary>
    private static string Rate(double rate, double spot)
    {
        const int digits = 6;
        var decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(spot)));
        return rate.ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }

    /// <summary>By rising strike: the far puts, the money, then the far calls.</summary>
    private static int PlaceInSmile(string pillar) => Pillar.Parse(pillar) switch
    {
        { IsSuccess: true, Value: { Kind: PillarKind.Put } put } => put.Delta,
        { IsSuccess: true, Value: { Kind: PillarKind.Call } call } => 100 - call.Delta,
        _ => 50,
    };

    private static TextTable Parameters(ModelDocument model)
    {
        var variance = model.Variance;
        var table = new TextTable("Factor", "Start", "Kappa", "Theta", "Xi", "With spot", "Caps");
        table.Add(["variance", .. Numbers(variance.V0, variance.Kappa, variance.Theta, variance.Xi, variance.Rho)]);
        var (withDomestic, withForeign, _) = model.Correlation;
        foreach (var (rate, withSpot) in new[] { (model.Domestic, withDomestic), (model.Foreign, withForeign) })
        {
            var errors = model.Fit.Caps.Where(cap => cap.Currency == rate.Currency.Code)
                .Select(cap => Math.Abs(cap.ModelVol / cap.MarketVol - 1)).ToList();
            var caps = errors.Count > 0 ? $"{errors.Count}, within {100 * errors.Max():F1}%" : "none";
            table.Add(rate.Cir is { } cir
                ? [$"{rate.Currency} rate", .. Numbers(cir.G0, cir.Kappa, cir.Theta, cir.Xi, withSpot), caps]
                : [$"{rate.Currency} rate", "-", "-", "-", "-", "-", "deterministic"]);
        }
        return table;
    }

    private static IEnumerable<string> Numbers(params double[] values) => values.Select(value => $"{value:F4}");

    private static TextTable Stages(ModelProvenance provenance) => provenance.Stages.Aggregate(
        new TextTable("Stage", "Action", "ms"),
        (table, stage) => table.Add(stage.Name, EnumWords<StageAction>.Of(stage.Action), $"{stage.Milliseconds:F1}"));
}
