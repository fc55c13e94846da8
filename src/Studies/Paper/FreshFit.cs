using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Pricing.Repricing;
using LsvStream.Quant.Simulation;

namespace LsvStream.Studies.Paper;

/// <summary>
/// A model's quotes repriced on paths that had no part in its calibration. Errors are in basis points of vol.
/// </summary>
internal sealed record FreshFit(ImmutableArray<RepricedQuote> Quotes)
{
    /// <summary>A quote is only said to miss a limit by more than this many of its own standard errors.</summary>
    public const double Allowance = 3;

    public double WorstBp => Quotes.Max(quote => Math.Abs(quote.ErrorBp));

    public double MeanBp => Quotes.Average(quote => Math.Abs(quote.ErrorBp));

    /// <summary>
    /// The mean standard error, about four fifths of which would show in <see cref="MeanBp"/> for a perfect model.
    /// </summary>
    public double NoiseBp => Quotes.Average(quote => quote.StandardErrorBp);

    /// <summary>Calibrations draw from their seed and its complement, so a seed is hashed away from both.</summary>
    public static FreshFit Of(
        ModelDocument model, int paths, int seed, IProgress<double>? progress, CancellationToken cancellation) =>
        new(VanillaRepricer.Reprice(
            model, paths, (int)Hash.Combine((uint)seed, uint.MaxValue), progress, cancellation));

    public ImmutableArray<RepricedQuote> Misses(double limitBp) =>
        [.. Quotes.Where(quote => !(Math.Abs(quote.ErrorBp) - Allowance * quote.StandardErrorBp <= limitBp))];
}
