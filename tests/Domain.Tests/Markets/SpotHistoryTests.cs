using CsCheck;
using LsvStream.Domain.Markets;

namespace LsvStream.Domain.Tests.Markets;

public sealed class SpotHistoryTests
{
    private static readonly DateTimeOffset Morning = new(2016, 3, 14, 6, 0, 0, TimeSpan.Zero);

    [Fact]
    public void The_high_and_low_since_any_time_are_exact_whatever_order_the_quotes_came_in() =>
        Gen.Select(Gen.Int[0, 60], Gen.Int[90, 110]).Array[1, SpotHistory.PointsOfLastDay].Seeded().Sample(ticks =>
        {
            var points = ticks.Select(tick => At(tick.Item1, tick.Item2)).ToList();
            var day = Fold(points).Single();
            foreach (var start in points.Select(point => point.Time))
            {
                var since = points.Where(point => point.Time >= start).Select(point => point.Rate).ToList();
                Assert.Equal(since.Max(), day.Highs.First(point => point.Time >= start).Rate);
                Assert.Equal(since.Min(), day.Lows.First(point => point.Time >= start).Rate);
            }
        }, iter: 300);

    [Fact]
    public void A_spike_outlives_a_long_slide_that_overflows_the_record()
    {
        var opening = At(0, 1.30);
        var quiet = Enumerable.Range(1, 5000).Select(second => At(second, 1.10 + 1e-4 * Math.Sin(second)));
        var spike = At(5001, 1.20);
        var slide = Enumerable.Range(1, 5000).Select(second => At(5001 + second, 1.19 - 1e-5 * second)).ToList();

        var highs = Fold([opening, .. quiet, spike, .. slide]).Single().Highs;

        Assert.Equal(SpotHistory.PointsOfLastDay, highs.Length);
        Assert.Equal([opening, spike], highs[..2]);
        Assert.Equal(slide[^1], highs[^1]);
        Assert.All(highs[2..], point => Assert.Contains(point, slide));
    }

    [Fact]
    public void Each_recent_day_keeps_its_own_high_and_low_in_bounded_room()
    {
        var random = new Random(1);
        var weekdays = Enumerable.Range(0, 40).Where(day => day % 7 < 5).ToList();
        var days = weekdays.ConvertAll(day =>
            Enumerable.Range(0, 500).Select(i => At(86_400 * day + i, 1 + random.NextDouble())).ToList());

        var kept = Fold(days.SelectMany(day => day));

        Assert.Equal(SpotHistory.MaxDays, kept.Count);
        Assert.All(kept.SkipLast(1), day =>
            Assert.InRange(day.Highs.Length + day.Lows.Length, 2, 2 * SpotHistory.PointsOfEarlierDay));
        Assert.Equal(
            days.TakeLast(SpotHistory.MaxDays)
                .Select(day => (day.Max(point => point.Rate), day.Min(point => point.Rate))),
            kept.Select(day => (day.Highs[0].Rate, day.Lows[0].Rate)));
    }

    [Fact]
    public void Quotes_that_are_read_again_after_a_restore_change_nothing()
    {
        SpotPoint[] points = [At(0, 1.1), At(1, 1.3), At(2, 1.0), At(3, 1.2)];
        var snapshot = new MarketSnapshot(Primitives.CurrencyPair.Parse("EURUSD").Value, 1,
            [])
        { SpotExtremes = [.. Fold(points)] };

        var restored = new SpotHistory(MarketJson.ParseSnapshot(MarketJson.Serialize(snapshot)).Value.SpotExtremes);

        Assert.DoesNotContain(points, restored.Add);
        Assert.True(restored.Add(At(4, 1.15)));
    }

    private static SpotPoint At(int second, double rate) =>
        new(Morning.AddSeconds(second), Morning.AddYears(10).AddSeconds(second), rate);

    private static List<SpotExtremes> Fold(IEnumerable<SpotPoint> points)
    {
        var history = new SpotHistory();
        foreach (var point in points)
            history.Add(point);
        return [.. history.Extremes];
    }
}
