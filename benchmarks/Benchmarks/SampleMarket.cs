using System.Text;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;

namespace LsvStream.Benchmarks;

/// <summary>The paper's market, which every benchmark runs on.</summary>
internal static class SampleMarket
{
    public static MarketSnapshot Snapshot()
    {
        var pair = CurrencyPair.Parse("EURUSD").Value;
        var quotes = File.ReadLines(PathOf("synthetic-paper.jsonl"))
            .SelectMany(line => QuoteJson.Parse(Encoding.UTF8.GetBytes(line)).Value);
        return new(pair, 1, new StandingQuotes(quotes).For(pair));
    }

    /// <summary>The paper's own parameters and correlations.</summary>
    public static LsvSettings Settings() => SettingsJson.Parse(File.ReadAllBytes(PathOf("paper.config.json"))).Value;

    public static ModelDocument Model()
    {
        var snapshot = Snapshot();
        return new PairCalibrator(snapshot.Pair, Settings(), new(), TimeProvider.System).Calibrate(snapshot, 1, default)
            .Value!;
    }

    private static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "markets", name);
}
