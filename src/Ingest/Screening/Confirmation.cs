using LsvStream.Domain.Markets;
using LsvStream.Domain.Quotes;

namespace LsvStream.Ingest.Screening;

/// <summary>When quotes that jumped bear each other out.</summary>
internal static class Confirmation
{
    /// <summary>The quotes that a jump takes to stand, itself included.</summary>
    public const int Quotes = 3;

    /// <summary>A market that is gapping goes on moving: two moves agree within this share of the larger.</summary>
    public const double WhileGapping = 0.75;

    /// <summary>The share when the later move is small enough to stand by itself.</summary>
    public const double AfterRetreat = 0.5;

    /// <summary>How near a ratio must be to a power of ten to be taken for a slip, in decades: about 25%.</summary>
    private const double SlipDecades = 0.1;

    /// <summary>A feed this slow needs one quote fewer, or a true move would wait for days.</summary>
    private static readonly TimeSpan SlowFeed = TimeSpan.FromHours(1);

    /// <summary>The held quotes that lead up to <paramref name="latest"/>, in order, and then that one.</summary>
    /// <param name="held">An instrument's held quotes, in order of arrival.</param>
    /// <param name="latest">The quote that has just come.</param>
    /// <param name="moveOf">A quote's signed distance from the standing one.</param>
    /// <param name="tolerance">How far apart two moves may be, as a share of the larger.</param>
    public static List<HeldQuote> Run(
        List<HeldQuote> held, HeldQuote latest, Func<Quote, double> moveOf, double tolerance)
    {
        List<HeldQuote> run = [latest];
        foreach (var earlier in Enumerable.Reverse(held).Where(earlier => earlier.Cause == HoldCause.Jump))
        {
            var move = moveOf(earlier.Quote);
            var next = moveOf(run[0].Quote);
            if (Math.Abs(move - next) <= tolerance * Math.Max(Math.Abs(move), Math.Abs(next)))
                run.Insert(0, earlier);
        }
        return [.. run.OrderBy(each => each.Quote.Time)];
    }

    public static bool IsEnough(List<HeldQuote> run) =>
        run.Count >= Quotes || run[^1].Quote.Time - run[0].Quote.Time >= SlowFeed;

    /// <summary>Whether one value is the other with its decimal point moved.</summary>
    public static bool IsSlipOfScale(double value, double other)
    {
        var decades = Math.Log10(value / other);
        return Math.Round(decades) != 0 && Math.Abs(decades - Math.Round(decades)) < SlipDecades;
    }
}
