using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;

namespace LsvStream.Engine.Tests.Recalibration;

/// <summary>
/// A random market and settings: 3% to 60% vol, overnight to 30 years, skewed, gappy, with or without caps.
/// </summary>
internal sealed class GeneratedMarket
{
    private static readonly DateTimeOffset Time = new(2024, 3, 12, 15, 0, 0, TimeSpan.Zero);
    private static readonly string[] Tenors =
        ["ON", "1W", "1M", "3M", "6M", "1Y", "2Y", "3Y", "5Y", "10Y", "20Y", "30Y"];
    private readonly Random random;
    private readonly List<Quote> quotes = [];

    public GeneratedMarket(int seed, double maxYears = 30)
    {
        random = new(seed);
        var pair = CurrencyPair.Parse(Pick("EURUSD", "USDJPY", "GBPUSD", "USDMXN")).Value;
        var vol = 0.03 * Math.Pow(20, random.NextDouble());
        quotes.Add(new FxSpotQuote(Time, pair, Pick(0.7, 1.2, 18.5, 140)));
        AddRates(pair.Domestic, Between(-0.005, 0.02 + 0.3 * vol), vol);
        AddRates(pair.Foreign, Between(-0.005, 0.04), vol);
        AddSmiles(pair, vol, maxYears);

        var variance = new HestonParameters(
            V0: vol * vol * Between(0.5, 1.5),
            Kappa: Between(0.3, 3),
            Theta: vol * vol * Between(0.6, 1.8),
            Xi: vol * Between(0.5, 4.5),
            Rho: Between(-0.7, 0.7));
        var overrides = new PairSettings
        {
            MaxExpiry = Tenor.Parse("30Y").Value,
            Mixing = Pick(1, 1, 1, 0.6, 0.15),
            Variance = Chance(0.25) ? variance : null,
            Correlation = Chance(0.6) ? new(Between(-0.35, 0.35), Between(-0.35, 0.35), Between(0, 0.5)) : null,
        };
        Settings = new LsvSettings { Pairs = new LsvSettings().Pairs.Add(pair, overrides) };
        Snapshot = new(pair, 1, new StandingQuotes(quotes).For(pair));
    }

    public MarketSnapshot Snapshot { get; }

    public LsvSettings Settings { get; }

    private void AddRates(Currency currency, double rate, double fxVol)
    {
        var slope = Between(-0.005, 0.015);
        var capVol = Between(0.002, Math.Min(0.012, 0.08 * fxVol + 0.001));
        var hasCaps = Chance(0.75);
        foreach (var years in (int[])[1, 2, 5, 10, 30])
        {
            var tenor = new Tenor(12 * years, TenorUnit.Month);
            quotes.Add(new ZeroQuote(Time, currency, tenor, rate + slope * years / (years + 5)));
            var vol = capVol * (1 - 0.4 / years - 0.005 * years);
            if (hasCaps)
                quotes.Add(new CapQuote(Time, currency, tenor, CapVolType.Normal, vol));
        }
    }

    private void AddSmiles(CurrencyPair pair, double vol, double maxYears)
    {
        var available = Tenors.Select(text => Tenor.Parse(text).Value)
            .Where(tenor => tenor.ApproximateYears <= maxYears).ToArray();
        var last = Math.Max(random.Next(available.Length), random.Next(available.Length));
        var first = Math.Min(random.Next(last + 1), random.Next(last + 1));
        var shortEnd = Between(0.75, 1.3);
        var skew = Between(-0.25, 0.25);
        var convexity = Between(0.01, 0.05);
        for (var i = first; i <= last; i++)
        {
            if (i != first && i != last && Chance(0.25))
                continue;
            var tenor = available[i];
            var years = tenor.ApproximateYears;
            var atm = vol * double.Lerp(1, shortEnd, 1 / (1 + 2 * years)) * Between(0.985, 1.015);

            // Smiles flatten as total variance grows, or they would imply arbitrage.
            var size = atm / (1 + atm * atm * years);
            void Add(string pillar, double value) =>
                quotes.Add(new FxVolQuote(Time, pair, tenor, Pillar.Parse(pillar).Value, value));
            var depth = Pick(0, 1, 2, 2, 2, 2, 2, 2);
            Add("ATM", atm);
            if (depth > 0)
            {
                Add("25RR", size * skew);
                Add("25BF", size * convexity);
            }
            if (depth > 1)
            {
                Add("10RR", size * skew * 1.9);
                Add("10BF", size * convexity * 3.5);
            }
        }
    }

    private double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());

    private bool Chance(double probability) => random.NextDouble() < probability;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
