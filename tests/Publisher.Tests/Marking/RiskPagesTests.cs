using LsvStream.Domain.Primitives;
using LsvStream.Domain.Risk;
using LsvStream.Publisher.Risk;
using Microsoft.Extensions.Time.Testing;

namespace LsvStream.Publisher.Tests.Marking;

public sealed class RiskPagesTests
{
    private const int KafkaLimitBytes = 1_000_000;
    private static readonly CurrencyPair Pair = CurrencyPair.Parse("EURUSD").Value;

    [Fact]
    public void A_large_book_with_a_barrier_at_every_level_is_cut_into_messages_that_kafka_takes()
    {
        var gaps = Enumerable.Range(-10_000, 20_000).Select(k => new BarrierGap(1.1 + k * 1e-6, Math.PI, Math.E));
        var trades = Enumerable.Range(0, 5000).Select(k => new TradeRisk
        {
            Mark = new() { TradeId = $"t{k}", Pair = Pair, Currency = Pair.Domestic },
            Vega = [.. Enumerable.Repeat(new Sensitivity("1Y", Math.PI), 10)],
        });
        var whole = new RiskPart
        {
            Pair = Pair,
            RunId = "run",
            Spot = 1.1,
            Total = new() { Currency = Pair.Domestic, Gaps = [.. gaps] },
            Trades = [.. trades],
        };

        var cut = RiskPages.Of(whole);

        var sizes = cut.Pages.Add(cut.Summary).Select(part => RiskPart.Serialize(part).Length);
        Assert.InRange(sizes.Max(), 1, KafkaLimitBytes);
        Assert.Equal<TradeRisk>(whole.Trades.Value, cut.Whole().Trades!.Value);
        Assert.All(cut.Summary.Total!.Gaps, gap => Assert.Equal(1.1, gap.Level, tolerance: 6e-4));
        Assert.Single(cut.Summary.Warnings!.Value);
    }

    [Fact]
    public void Risk_keeps_to_each_pair_s_interval_and_all_pairs_to_the_share_of_time()
    {
        var clock = new FakeTimeProvider();
        var other = CurrencyPair.Parse("USDJPY").Value;
        var pace = new RiskPace(new() { IntervalSeconds = 10, TimeShare = 0.25 }, clock);
        Assert.Equal(10, pace.Wait(Pair).TotalSeconds);

        clock.Advance(TimeSpan.FromSeconds(12));
        Assert.Equal(0, pace.Wait(Pair).TotalSeconds);
        pace.Ended(Pair, worked: TimeSpan.FromSeconds(2));

        Assert.Equal(10, pace.Wait(Pair).TotalSeconds);
        Assert.Equal(6, pace.Wait(other).TotalSeconds);
    }
}
