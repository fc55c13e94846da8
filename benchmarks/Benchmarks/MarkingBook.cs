using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;

namespace LsvStream.Benchmarks;

/// <summary>A seeded book with the ten products in equal numbers, on dates spread from a month to five years.</summary>
internal static class MarkingBook
{
    /// <summary>The first trade is the paper's no-touch: five years, at 1.4 times spot, paying the foreign currency.</summary>
    public static ImmutableArray<Trade> Of(ModelDocument model, int count)
    {
        var random = new Random(1);
        var noTouch = new NoTouchTrade
        {
            Id = "paper-no-touch",
            Pair = model.Pair,
            Notional = 1,
            Expiry = model.ValuationDate.AddYears(5),
            Upper = 1.4 * model.Spot,
            PayoutCurrency = model.Pair.Foreign,
        };
        return [noTouch, .. Enumerable.Range(1, count - 1).Select(k => Next(model, k, random))];
    }

    private static Trade Next(ModelDocument model, int index, Random random)
    {
        var (id, pair, spot, today) = ($"trade-{index}", model.Pair, model.Spot, model.ValuationDate);
        var expiry = today.AddDays(random.Next(31, 1827));
        var spread = 0.11 * Math.Sqrt((expiry.DayNumber - today.DayNumber) / 365.0);
        double Level(double from, double to) => spot * Math.Exp(spread * (from + (to - from) * random.NextDouble()));
        ImmutableArray<DateOnly> Every(int months) =>
            [.. Enumerable.Range(0, 61).Select(k => expiry.AddMonths(-k * months)).TakeWhile(date => date > today).Reverse()];
        var (type, strike, upper, lower) = ((OptionType)random.Next(2), Level(-0.5, 0.5), Level(0.8, 2), Level(-2, -0.8));
        const double Notional = 1e6;
        return (index % 10) switch
        {
            0 => new NoTouchTrade { Id = id, Pair = pair, Notional = Notional, Expiry = expiry, Upper = upper, Lower = lower },
            1 => new OneTouchTrade { Id = id, Pair = pair, Notional = Notional, Expiry = expiry, Lower = lower },
            2 => new VanillaTrade { Id = id, Pair = pair, Notional = Notional, Expiry = expiry, Strike = strike, OptionType = type },
            3 => new DigitalTrade { Id = id, Pair = pair, Notional = Notional, Expiry = expiry, Strike = strike, OptionType = type },
            4 => new KnockOutTrade
            {
                Id = id,
                Pair = pair,
                Notional = Notional,
                Expiry = expiry,
                Strike = strike,
                OptionType = type,
                Upper = upper,
            },
            5 => new KnockInTrade
            {
                Id = id,
                Pair = pair,
                Notional = Notional,
                Expiry = expiry,
                Strike = strike,
                OptionType = type,
                Lower = lower,
            },
            6 => new SpreadOptionTrade
            {
                Id = id,
                Pair = pair,
                Notional = Notional,
                Expiry = expiry,
                InitialRate = spot,
                OptionType = type,
            },
            7 => new TarnTrade
            {
                Id = id,
                Pair = pair,
                Notional = Notional,
                Fixings = Every(1),
                Side = TradeSide.Sell,
                Strike = 1.05 * spot,
                KnockOut = 1.05 * upper,
                Target = 0.4 * spot,
                LastPayment = (LastPayment)random.Next(3),
                Gearing = 2,
            },
            8 => new AccumulatorTrade
            {
                Id = id,
                Pair = pair,
                Notional = Notional,
                Fixings = Every(1),
                Side = TradeSide.Buy,
                Strike = 0.97 * spot,
                KnockOut = upper,
                Gearing = 2,
            },
            _ => new PrdcTrade
            {
                Id = id,
                Pair = pair,
                Notional = Notional,
                Fixings = Every(6),
                Start = today,
                InitialRate = spot,
                ForeignCoupon = 0.12,
                DomesticCoupon = 0.09,
                Cap = 0.08,
            },
        };
    }
}
