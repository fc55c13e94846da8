using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Tests.Recalibration;

namespace LsvStream.Engine.Tests;

public sealed class ModelCalibratorTests
{
    private static readonly Quote[] Quotes = [.. TestMarket.PaperQuotes()];
    private static readonly FxVolQuote Vol = Quotes.OfType<FxVolQuote>().First(vol => vol.Pillar == Pillar.Atm);
    private static readonly CalibrationOptions Lsv = new() { Model = ModelKind.Lsv };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void A_tick_recalibrates_warm_with_the_model_s_own_settings_even_after_a_round_trip()
    {
        var first = Calibrate(Quotes, Lsv).Value;
        var stored = ModelJson.Parse(ModelJson.Serialize(first)).Value;

        var next = ModelCalibrator.Recalibrate(stored, [Vol with { Vol = Vol.Vol + 0.001 }], Token).Value;

        Assert.Equal((ModelStart.Warm, first.ModelId, 2), (next.Start, next.Provenance!.ParentModelId, next.Sequence));
        Assert.Null(next.Domestic.Cir);
        Assert.Equal(
            0.001, next.Fit.Quotes.Zip(first.Fit.Quotes).Max(q => q.First.MarketVol - q.Second.MarketVol), 1e-5);
        Assert.Same(stored, ModelCalibrator.Recalibrate(stored, [], Token).Value);
    }

    [Fact]
    public void Typed_options_win_over_the_settings_text()
    {
        const string text = """{"pairs":{"EURUSD":{"mixing":0,"maxExpiry":"1Y"}}}""";

        var model = Calibrate(Quotes, Lsv with { SettingsJson = text, Mixing = 0.5 }).Value;

        Assert.Equal("1Y", model.Fit.Quotes[^1].Tenor);
        Assert.True(model.Variance.Xi > 0);
    }

    [Fact]
    public void Bad_input_is_a_failure_that_names_the_cause()
    {
        var cable = CurrencyPair.Parse("GBPUSD").Value;

        AssertRefused("no FX quote", Calibrate([], Lsv));
        AssertRefused("null", Calibrate([.. Quotes, null!], Lsv));
        AssertRefused("percent", Calibrate([.. Quotes, Vol with { Vol = 9.5 }], Lsv));
        AssertRefused("lacks its pair", Calibrate([.. Quotes, Vol with { Tenor = default }], Lsv));
        AssertRefused(
            "delta from 1 to 49", Calibrate([.. Quotes, Vol with { Pillar = new(PillarKind.Call, 75) }], Lsv));
        AssertRefused("2 pairs", Calibrate([.. Quotes, Vol with { Pair = cable }], Lsv));
        AssertRefused("mixing", Calibrate(Quotes, Lsv with { Mixing = 70 }));
        AssertRefused("toleranceBp", Calibrate(Quotes, Lsv with { ToleranceBp = 0 }));
        AssertRefused("not valid JSON", Calibrate(Quotes, Lsv with { SettingsJson = "{" }));
    }

    [Fact]
    public void A_bad_line_of_quotes_is_named() =>
        Assert.StartsWith("Line 2:", QuoteLines.Parse("\n{\"type\":1}").Failure?.Message, StringComparison.Ordinal);

    private static Result<ModelDocument> Calibrate(Quote[] quotes, CalibrationOptions options) =>
        ModelCalibrator.Calibrate(quotes, options, previous: null, Token);

    private static void AssertRefused(string cause, Result<ModelDocument> result) =>
        Assert.Contains(cause, result.Failure?.Message, StringComparison.Ordinal);
}
