using System.Globalization;
using System.Text;
using LsvStream.Domain.Explain;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Engine.Explain;
using LsvStream.Engine.Tests.Recalibration;
using LsvStream.Quant.Pricing;

namespace LsvStream.Engine.Tests.Explain;

/// <summary>Sterling through the vote of 2016, each day's model started from the last.</summary>
public sealed class SeriesTests(ITestOutputHelper output)
{
    private const string DaysVariable = "LSV_TEST_DAYS";

    /// <summary>On an ordinary day spot and each ATM vol move by less than these shares of themselves.</summary>
    private const double OrdinarySpotMove = 0.015, OrdinaryVolMove = 0.1;

    [Fact]
    public void Under_five_percent_of_an_ordinary_day_s_move_is_left_unexplained()
    {
        var moves = int.Parse(Environment.GetEnvironmentVariable(DaysVariable) ?? "1", CultureInfo.InvariantCulture);
        var days = TestMarket.Read(TestFiles.External("markets/GBPUSD-2016-series.jsonl"))
            .GroupBy(quote => quote.Time).Take(moves + 1).ToList();
        var market = new TestMarket(days[0], File.ReadAllText(TestFiles.External("markets/GBPUSD-2016.config.json")));
        var pricer = new Pricer { Paths = PricingSettings.MinPaths };
        var before = market.Calibrate();
        List<double> shares = [];
        foreach (var day in days.Skip(1))
        {
            market.Quotes = new StandingQuotes(day).For(market.Pair);
            var after = market.Calibrate();
            var report = new MoveExplainer(before, after, pricer, TestContext.Current.CancellationToken)
                .Explain(Book(before)).Value;

            Assert.Equal(0, report.Failed);
            var share = Gross(report, move => move.Rest) / Gross(report, move => move.Change);
            var isOrdinary = IsOrdinary(before, after);
            output.WriteLine(
                $"{after.ValuationDate:O} ordinary={isOrdinary} gross={share:F4} "
                + $"net={report.Total.Rest / report.Total.Change:F4} warnings={report.Warnings.Length} {report.Total}");
            if (isOrdinary)
                shares.Add(share);
            before = after;
        }
        Assert.InRange(shares.Max(), 0, 0.05);
    }

    /// <summary>Without signs, so that one trade's rest cannot hide another's.</summary>
    private static double Gross(MoveReport report, Func<Move, double> part) =>
        report.Trades.Sum(trade => Math.Abs(part(trade.Move!)));

    private static bool IsOrdinary(ModelDocument before, ModelDocument after)
    {
        static IEnumerable<double> Vols(ModelDocument model) =>
            model.Fit.Quotes.Where(quote => quote.Pillar == "ATM").Select(quote => quote.MarketVol);
        return Math.Abs(after.Spot / before.Spot - 1) < OrdinarySpotMove
            && Vols(before).Zip(Vols(after), (was, now) => Math.Abs(now / was - 1)).Max() < OrdinaryVolMove;
    }

    /// <summary>Struck at the day's spot. The options are on ten million, and the touches pay half a million.</summary>
    private static IEnumerable<Trade> Book(ModelDocument model)
    {
        string Expiry(int weeks) => $"\"expiry\":\"{model.ValuationDate.AddDays(7 * weeks):O}\"";
        string At(string name, double share) => FormattableString.Invariant($"\"{name}\":{model.Spot * share:F4}");
        const string Call = "\"optionType\":\"call\",\"notional\":1e7", Put = "\"optionType\":\"put\",\"notional\":1e7";
        const string Payout = "\"payoutCurrency\":\"USD\",\"notional\":5e5";
        string[] terms =
        [
            $"\"vanilla\",{Call},{At("strike", 1)},{Expiry(11)}",
            $"\"vanilla\",{Put},{At("strike", 0.92)},{Expiry(30)}",
            $"\"digital\",{Payout},\"optionType\":\"put\",{At("strike", 0.97)},{Expiry(20)}",
            $"\"oneTouch\",{Payout},{At("upper", 1.05)},{Expiry(7)}",
            $"\"noTouch\",{Payout},{At("lower", 0.88)},{Expiry(45)}",
            $"\"noTouch\",{Payout},{At("lower", 0.92)},{At("upper", 1.08)},{Expiry(17)}",
            $"\"knockOut\",{Call},{At("strike", 1)},{At("upper", 1.1)},{Expiry(24)}",
            $"\"knockIn\",{Put},{At("strike", 0.98)},{At("lower", 0.9)},{Expiry(36)}",
        ];
        return terms.Select((product, k) => TradeJson.Parse(
            Encoding.UTF8.GetBytes($$"""{"id":"t{{k}}","pair":"GBPUSD","product":{{product}}}""")).Value);
    }
}
