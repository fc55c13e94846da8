// Builds an invented EURUSD market in code, calibrates it, recalibrates after a tick, and prices a double no-touch.
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;
using LsvStream.Engine;
using LsvStream.Quant.Pricing;

var now = new DateTimeOffset(2025, 2, 10, 16, 0, 0, TimeSpan.Zero);
var pair = CurrencyPair.Parse("EURUSD").Value;
var twoYears = Tenor.Parse("2Y").Value;
List<Quote> quotes =
[
    new FxSpotQuote(now, pair, 1.03),
    new SwapQuote(now, pair.Domestic, twoYears, 0.041),
    new SwapQuote(now, pair.Foreign, twoYears, 0.021),
    new CapQuote(now, pair.Domestic, twoYears, CapVolType.Normal, 0.009),
    new CapQuote(now, pair.Foreign, twoYears, CapVolType.Normal, 0.007),
];
foreach (var (tenor, atm) in new[] { ("1M", 0.084), ("3M", 0.082), ("6M", 0.080), ("1Y", 0.078), ("2Y", 0.077) })
    quotes.AddRange(Vol(now, tenor, "ATM", atm), Vol(now, tenor, "25RR", -0.009), Vol(now, tenor, "25BF", 0.0025));

var range = new NoTouchTrade
{
    Id = "range",
    Pair = pair,
    Expiry = new(2025, 8, 12),
    Lower = 0.97,
    Upper = 1.10,
    Notional = 1_000_000,
};

var model = ModelCalibrator.Calibrate(quotes, new CalibrationOptions { Mixing = 0.8 }).Value;
Show(model);

model = ModelCalibrator.Recalibrate(model, [Vol(now.AddSeconds(1), "6M", "ATM", 0.081)]).Value;
Show(model);

foreach (var vega in ModelCalibrator.Risk(model, [range]).Value.Trades[0].Vega)
    Console.WriteLine($"Vega {vega.Name}: {vega.Value:F0}");

FxVolQuote Vol(DateTimeOffset time, string tenor, string pillar, double vol) =>
    new(time, pair, Tenor.Parse(tenor).Value, Pillar.Parse(pillar).Value, vol);

void Show(ModelDocument calibrated)
{
    var mark = new Pricer().Price(calibrated, [range])[0];
    Console.WriteLine($"{calibrated.Start} start, {calibrated.Status}: {mark.Value:F0} {mark.Currency}");
}
