using LsvStream.Domain.Conventions;

namespace LsvStream.Domain.Clocks;

/// <summary>Decides whether time alone has moved enough to be worth a new model.</summary>
internal static class ClockDrift
{
    // An option at the money goes as the root of its time left, so this share of that time is 0.5% of its value.
    private const double ShareOfTimeLeft = 0.01;

    // A trade may have a cut of its own, which the calibrator does not know.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(15);

    /// <summary>Whether a quoted expiry has changed, or an option at the next usual cut has decayed.</summary>
    public static bool Matters(ModelClock published, ModelClock latest)
    {
        static IEnumerable<DateTimeOffset> Cuts(ModelClock clock) => clock.Knots.Skip(1).Select(knot => knot.At);
        if (!Cuts(published).SequenceEqual(Cuts(latest)))
            return true;
        var then = published.Knots[0].At;
        var elapsed = (latest.Knots[0].At - then).Duration();
        Cut[] usual = [published.Cut, Cut.NewYork, Cut.Tokyo];
        return elapsed >= LongestWait || usual.Any(cut => elapsed >= ShareOfTimeLeft * (Next(cut, then) - then));
    }

    private static DateTimeOffset Next(Cut cut, DateTimeOffset after)
    {
        // West of Greenwich, yesterday's cut may still be to come.
        var date = DateOnly.FromDateTime(after.UtcDateTime).AddDays(-1);
        while (cut.On(date) <= after)
            date = date.AddDays(1);
        return cut.On(date);
    }
}
