using System.Collections.Immutable;
using LsvStream.Domain.Trades;

namespace LsvStream.Ingest.Simulated;

/// <summary>One trade of most products on the sample pairs, dated from today.</summary>
internal static class SampleBook
{
    public static ImmutableArray<Trade> On(DateOnly today)
    {
        var eur = PairShape.Samples[0].Pair;
        var jpy = PairShape.Samples[1].Pair;
        var gbp = PairShape.Samples[2].Pair;
        DateOnly In(int months) => today.AddMonths(months) switch
        {
            { DayOfWeek: DayOfWeek.Saturday } day => day.AddDays(2),
            { DayOfWeek: DayOfWeek.Sunday } day => day.AddDays(1),
            var day => day,
        };
        ImmutableArray<DateOnly> Every(int months, int count) =>
            [.. Enumerable.Range(1, count).Select(i => In(i * months))];
        return
        [
            new VanillaTrade
            {
                Id = "eur-call-1y", Pair = eur, Notional = 5e6, Expiry = In(12), OptionType = OptionType.Call,
                Strike = 1.15,
            },
            new NoTouchTrade
            {
                Id = "eur-no-touch-4y", Pair = eur, Notional = 1e6, Expiry = In(48), Upper = 1.4,
                PayoutCurrency = eur.Foreign,
            },
            new NoTouchTrade
            {
                Id = "eur-range-3m", Pair = eur, Notional = 5e5, Expiry = In(3), Lower = 1.07, Upper = 1.17,
            },
            new TarnTrade
            {
                Id = "eur-tarn-2y", Pair = eur, Notional = 1e6, Fixings = Every(1, 24), Side = TradeSide.Sell,
                Strike = 1.18, Target = 0.3, Gearing = 2, LastPayment = LastPayment.Exact,
            },
            new PrdcTrade
            {
                Id = "jpy-prdc-4y", Pair = jpy, Notional = 5e8, Start = today, Fixings = Every(6, 8),
                InitialRate = 148, ForeignCoupon = 0.09, DomesticCoupon = 0.06,
            },
            new KnockOutTrade
            {
                Id = "jpy-knock-out-6m", Pair = jpy, Notional = 2e6, Expiry = In(6), OptionType = OptionType.Put,
                Strike = 146, Lower = 132,
            },
            new AccumulatorTrade
            {
                Id = "gbp-accumulator-1y", Pair = gbp, Notional = 2.5e5, Fixings = Every(1, 12), Side = TradeSide.Buy,
                Strike = 1.27, Gearing = 2, KnockOut = 1.37,
            },
            new DigitalTrade
            {
                Id = "gbp-digital-9m", Pair = gbp, Notional = 1e6, Expiry = In(9), OptionType = OptionType.Put,
                Strike = 1.26,
            },
        ];
    }
}
