using System.Collections.Immutable;
using System.Text.Json;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;

namespace LsvStream.Benchmarks;

/// <summary>A seeded book with the ten products in equal numbers, on dates spread from a month to five years.</summary>
internal static class MarkingBook
{
    /// <summary>
    /// The first trade is the paper's no-touch: five years, at 1.4 times spot, paying the foreign currency.
    /// </summary>
    public static ImmutableArray<Trade> Of(ModelDocument model, int count)
    {
        var random = new Random(1);
        var paper = new
        {
            expiry = model.ValuationDate.AddYears(5),
            upper = 1.4 * model.Spot,
            payoutCurrency = model.Pair.Foreign
        };
        var products = Enumerable.Range(1, count - 1).Select(index => Next(model, index, random))
            .Prepend((Product: "noTouch", Terms: paper));
        return [.. products.Select((product, index) =>
        {
            var trade = JsonSerializer.SerializeToNode(product.Terms)!;
            trade["id"] = $"{product.Product}-{index}";
            trade["product"] = product.Product;
            trade["pair"] = model.Pair.ToString();
            trade["notional"] = 1;
            return TradeJson.Parse(JsonSerializer.SerializeToUtf8Bytes(trade)).Value;
        })];
    }

    private static (string Product, object Terms) Next(ModelDocument model, int index, Random random)
    {
        var spot = model.Spot;
        var start = model.ValuationDate;
        var expiry = start.AddDays(random.Next(31, 1827));
        var spread = 0.11 * Math.Sqrt((expiry.DayNumber - start.DayNumber) / 365.0);
        double Level(double from, double to) => spot * Math.Exp(spread * (from + (to - from) * random.NextDouble()));
        DateOnly[] Every(int months) =>
            [.. Enumerable.Range(0, 61).Select(k => expiry.AddMonths(-k * months)).TakeWhile(date => date > start)
                .Reverse()];
        var optionType = (OptionType)random.Next(2);
        var strike = Level(-0.5, 0.5);
        var upper = Level(0.8, 2);
        var lower = Level(-2, -0.8);
        var lastPayment = (LastPayment)random.Next(3);
        var target = 0.4 * spot;
        var gearing = 2;
        return (index % 10) switch
        {
            0 => ("noTouch", new { expiry, upper, lower }),
            1 => ("oneTouch", new { expiry, lower }),
            2 => ("vanilla", new { expiry, optionType, strike }),
            3 => ("digital", new { expiry, optionType, strike }),
            4 => ("knockOut", new { expiry, optionType, strike, upper }),
            5 => ("knockIn", new { expiry, optionType, strike, lower }),
            6 => ("spreadOption", new { expiry, optionType, initialRate = spot }),
            7 => ("tarn",
                new { fixings = Every(1), side = "sell", strike, knockOut = upper, gearing, target, lastPayment }),
            8 => ("accumulator", new { fixings = Every(1), side = "buy", strike, knockOut = upper, gearing }),
            _ => ("prdc", new
            {
                fixings = Every(6),
                start,
                initialRate = spot,
                foreignCoupon = 0.12,
                domesticCoupon = 0.09,
                cap = 0.08
            }),
        };
    }
}
