using System.Text.Json;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Host.Cli;

namespace LsvStream.Host.Commands.Pricing;

/// <summary>Marks in words, for the commands that print them.</summary>
internal static class MarkText
{
    /// <summary>Whole units once an amount is large, and enough decimals for a notional of one.</summary>
    public static string Amount(double? amount, double notional) =>
        amount is not { } known
            ? "-"
            : (Math.Round(known, Decimals(notional)) + 0.0).ToString($"N{Decimals(notional)}", null);

    public static string State(Mark mark) => JsonNamingPolicy.CamelCase.ConvertName(mark.State?.ToString() ?? "error");

    /// <summary>Prints each error, and each warning once with the trades that have it. Gives the exit code.</summary>
    public static int Report(Terminal terminal, IReadOnlyList<Mark> marks)
    {
        var warnings = marks.SelectMany(mark => mark.Warnings, (mark, warning) => (mark.TradeId, warning.Message));
        foreach (var warned in warnings.GroupBy(warning => warning.Message))
        {
            var others = warned.Count() - 1;
            terminal.Note(
                $"warning: {UserText.Quote(warned.First().TradeId)}{(others > 0 ? $" and {others} more" : "")}: "
                + warned.Key);
        }
        foreach (var mark in marks.Where(mark => mark.Error is not null))
            terminal.Note($"error: {UserText.Quote(mark.TradeId)}: {mark.Error!.Message}");

        // One trade's missing fixing is that mark's news. With nothing valued at all, the command has not done its job.
        return marks.Any(mark => mark.Error is null) ? ExitCode.Done
            : marks.All(mark => mark.Error!.Kind == FailureKind.CalculationFailed) ? ExitCode.NoModel
            : ExitCode.BadInput;
    }

    private static int Decimals(double notional) =>
        Math.Clamp(6 - (int)Math.Log10(Math.Max(1, Math.Abs(notional)) * 1.000001), 0, 6);
}
