using CsCheck;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Tests.Markets;

public class RandomMarketTests
{
    private static readonly Gen<string> Pairs = Gen.OneOf("EURUSD", "USDJPY", "USDTRY", "EURGBP", "USDBRL");
    private static readonly Gen<string> Tenors = Gen.OneOf("ON 1D 1W 4W 1M 2M 3M 6M 1Y 2Y 5Y 10Y 30Y 100Y".Split(' '));

    // Anything that a single quote's range allows, with no regard for the other quotes.
    private static readonly Gen<Func<Desk, Desk>> Ticks =
        from kind in Gen.Int[0, 15]
        from tenor in Tenors
        from size in Gen.Double.Unit
        from foreign in Gen.Bool
        from delta in Gen.OneOf(5, 10, 25, 49)
        select (Func<Desk, Desk>)(desk =>
            Tick(desk, kind, tenor, size, $"{(foreign ? desk.Pair.Foreign : desk.Pair.Domestic)}", delta));

    [Fact]
    public void Any_result_is_sound_and_owes_nothing_to_earlier_ticks() => Gen.Select(Pairs, Ticks.Array[40])
        .Seeded().Sample(
        (pair, ticks) =>
        {
            var desk = Desk.Flat(pair, """{"maxExpiry":"30Y"}""")
                .Smiles("1M 3M 1Y 5Y", "ATM=15 25RR=1 25BF=0.4 10RR=2 10BF=1.4");
            var resolver = new MarketResolver(desk.Pair, desk.Settings);
            var result = ticks.Select(tick => tick(desk).TryResolve(resolver)).ToList()[^1];
            Assert.Equal(Dump(desk.TryResolve()), Dump(result));
            if (result.IsSuccess)
                AssertSound(result.Value);
        }, iter: 100);

    [Fact]
    public void A_surface_of_one_shape_with_rising_variance_loses_nothing() =>
        Gen.Select(Pairs, Gen.Double[3, 30], Gen.Double[-0.25, 0.25], Gen.Double[0.01, 0.05], Gen.Int[0, 3000])
            .Seeded().Sample(
            (pair, atm, skew, bend, days) =>
            {
                var row =
                    $"ATM={atm} 25RR={atm * skew} 25BF={atm * bend} 10RR={1.9 * atm * skew} 10BF={3.5 * atm * bend}";
                var market = Desk.Flat(pair).After(24 * days).Smiles("ON 2W 1M 2M 3M 6M 9M 1Y 2Y 3Y", row).Resolve();
                Assert.DoesNotContain(market.Warnings, warning => warning.Code != WarningCode.StaleQuote);
                AssertSound(market);
            }, iter: 300);

    private static Desk Tick(Desk desk, int kind, string tenor, double size, string currency, int delta) => kind switch
    {
        0 => desk.After(60 * size).Spot(0.5 + size),
        1 => desk.Rates("deposit", currency, $"{tenor}={25 * size - 5}"),
        2 => desk.Rates("swap", currency, $"{tenor}={25 * size - 5}"),
        3 => desk.Rates("zero", currency, $"{tenor}={10 * size}"),
        4 => desk.Caps(currency, $"{tenor}={0.1 + size}", delta < 25 ? CapVolType.Normal : CapVolType.Black),
        5 => desk.Points($"{tenor}={100 * size - 50}"),
        6 => desk.Smiles(tenor, $"{delta}C={1 + 60 * size}"),
        7 => desk.Smiles(tenor, $"{delta}P={1 + 60 * size}"),
        8 or 9 => desk.Smiles(tenor, $"{delta}RR={40 * size - 20}"),
        10 or 11 => desk.Smiles(tenor, $"{delta}BF={10 * size - 3}"),
        12 => desk.Smiles(tenor, "ATM=15", expiry: $"{desk.Time.AddDays(20 * size):yyyy-MM-dd}"),
        _ => desk.Atms($"{tenor}={1 + 40 * size}"),
    };

    private static string Dump(Result<ResolvedMarket> result) =>
        result.IsSuccess ? result.Value.Dump() : result.Failure.Message;

    internal static void AssertSound(ResolvedMarket market)
    {
        static void AssertRising(IEnumerable<double> values) =>
            Assert.All(values.Zip(values.Skip(1)), pair => Assert.True(pair.First < pair.Second));
        AssertRising([0, .. market.Smiles.Select(smile => smile.Time)]);
        AssertRising([0, .. market.Domestic.Curve.Times]);
        Assert.All(market.Smiles, smile =>
        {
            Assert.Equal(1, market.Forward(smile.Time) / smile.Forward, 1e-12);
            List<(double Strike, double Price)> calls = [(0, 1), .. smile.Points.Select(point =>
                (Math.Exp(point.Moneyness), Black.Price(point.Moneyness, point.Vol * Math.Sqrt(smile.Time), 1)))];
            AssertRising(calls.Select(call => call.Strike));
            AssertRising([.. calls.Zip(calls.Skip(1), (a, b) => (b.Price - a.Price) / (b.Strike - a.Strike)), 0]);
        });
    }
}
