using CsCheck;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Tests.Quotes;

public sealed class StandingQuotesTests
{
    private static readonly DateTimeOffset Noon = new(2025, 2, 10, 12, 0, 0, TimeSpan.Zero);
    private static readonly CurrencyPair EurUsd = CurrencyPair.Parse("EURUSD").Value;
    private static readonly CurrencyPair UsdJpy = CurrencyPair.Parse("USDJPY").Value;
    private static readonly Tenor Year = Tenor.Parse("1Y").Value;

    [Fact]
    public void The_latest_time_stands_and_of_equal_times_the_later_to_arrive()
    {
        var spot = new FxSpotQuote(Noon, EurUsd, 1.03);
        var standing = new StandingQuotes(spot);

        Assert.False(standing.Apply(spot));
        Assert.False(standing.Apply(spot with { Time = Noon.AddTicks(-1), Rate = 1.01 }));
        Assert.True(standing.Apply(spot with { Rate = 1.04 }));
        Assert.Equal([spot with { Rate = 1.04 }], standing.For(EurUsd));
    }

    [Fact]
    public void A_currency_joins_every_pair_that_has_it_and_no_other()
    {
        Quote dollar = new DepositQuote(Noon, EurUsd.Domestic, Year, 0.04);
        Quote yen = new DepositQuote(Noon, UsdJpy.Domestic, Year, 0.005);
        var standing = new StandingQuotes(dollar, yen);

        Assert.Equal([dollar], standing.For(EurUsd));
        Assert.Equal([yen, dollar], standing.For(UsdJpy));
    }

    [Fact]
    public void A_cap_is_one_instrument_in_any_vol_type_but_not_at_another_strike()
    {
        var cap = new CapQuote(Noon, EurUsd.Domestic, Year, CapVolType.Black, 0.3);
        Quote normal = cap with { VolType = CapVolType.Normal, Vol = 0.01 }, struck = cap with { Strike = 0.02 };

        Assert.Equal([normal, struck], new StandingQuotes(struck, cap, normal).For(EurUsd));
    }

    [Fact]
    public void The_order_of_arrival_does_not_matter_when_times_differ()
    {
        var quotes = (
            from tenor in new[] { "ON", "1D", "7D", "1W", "1M", "365D", "1Y" }
            from pillar in new[] { "ATM", "25RR", "10RR", "25BF" }
            from second in new[] { 0, 1 }
            select (Quote)new FxVolQuote(
                Noon.AddSeconds(second), EurUsd, Tenor.Parse(tenor).Value, Pillar.Parse(pillar).Value, 0.1))
            .ToArray();
        var expected = new StandingQuotes(quotes).For(EurUsd);

        Assert.Equal(28, expected.Count(quote => quote.Time > Noon));
        Gen.Shuffle(quotes).Seeded()
            .Sample(shuffled => new StandingQuotes(shuffled).For(EurUsd).SequenceEqual(expected));
    }
}
