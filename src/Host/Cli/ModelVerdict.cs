using System.Collections.Frozen;
using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;

namespace LsvStream.Host.Cli;

/// <summary>
/// The end of a fit summary: what needs action, then the routine in one line, then the status and why.
/// </summary>
internal static class ModelVerdict
{
    private const int Width = 116;
    private const string Indent = "  ";

    /// <summary>What is usual on sound markets, and asks nothing of the user.</summary>
    private static readonly FrozenSet<string> Routine =
    [
        WarningCode.BeyondMaxExpiry, WarningCode.CapDropped, WarningCode.CirBound, WarningCode.DuplicateQuote,
        WarningCode.ExpiredQuote, WarningCode.HestonBound, WarningCode.MomentExplosion, WarningCode.NoCaps,
    ];

    public static IEnumerable<string> Lines(ModelDocument model, bool showsAll)
    {
        // A degraded model's first warning is its reason.
        var reason = model.Status == ModelStatus.Degraded ? model.Warnings.FirstOrDefault() : null;
        var warnings = model.Warnings.Where(warning => warning != reason).ToLookup(each => Routine.Contains(each.Code));
        var shown = showsAll ? warnings[false].Concat(warnings[true]) : warnings[false];
        List<string> paragraphs = [.. shown.Select(warning => $"warning ({warning.Code}): {warning.Message}")];
        if (!showsAll && warnings.Contains(true))
        {
            var codes = string.Join(", ", warnings[true].Select(warning => warning.Code).Distinct());
            paragraphs.Add($"Routine: {codes}. --all-warnings spells them out.");
        }
        paragraphs.Add(Status(model, reason));
        return paragraphs.SelectMany(Wrapped);
    }

    private static string Status(ModelDocument model, ModelWarning? reason)
    {
        var fit = model.Fit;
        var errors = $"worst error {fit.WorstBp:F2} bp, mean {fit.MeanBp:F2} bp";
        var uncertainty = fit.Quotes.Max(quote => (double?)quote.UncertaintyBp) ?? 0;
        if (model.Status == ModelStatus.Ok)
            return $"Status ok: {fit.Quotes.Length} options, {errors}, by an estimate good to {uncertainty:F1} bp.";
        var through = fit.OkThrough is { } date ? $", and ok through {date:O}" : "";
        var why = reason is null ? "" : $" Reason ({reason.Code}): {reason.Message}";
        return $"Status degraded: {fit.Quotes.Length} options, estimated {errors}{through}.{why}";
    }

    private static IEnumerable<string> Wrapped(string paragraph)
    {
        var rest = paragraph;
        while (rest.Length > Width && rest.LastIndexOf(' ', Width) is var space && space > Indent.Length)
        {
            yield return rest[..space];
            rest = Indent + rest[(space + 1)..];
        }
        yield return rest;
    }
}
