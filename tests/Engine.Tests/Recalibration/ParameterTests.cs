using System.Text;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;
using static LsvStream.Engine.Tests.Recalibration.TestMarket;

namespace LsvStream.Engine.Tests.Recalibration;

public sealed class ParameterTests
{
    /// <summary>Normal vols of about 190 bp, which alone give most of the five-year variance.</summary>
    private const string WildRates =
        """
        "currencies":{"USD":{"cir":{"g0":0.3,"kappa":0.05,"theta":0.3,"xi":0.035}},
                      "EUR":{"cir":{"g0":0.3,"kappa":0.05,"theta":0.3,"xi":0.035}}}
        """;

    [Fact]
    public void Rates_that_would_exceed_the_smile_are_correlated_just_enough_and_the_model_says_so()
    {
        var model = new TestMarket(PaperQuotes(), $"{{{WildRates}}}").ScaleVols(0.8).Calibrate();

        Assert.Equal(ModelStatus.Ok, model.Status);
        Assert.InRange(model.Correlation.DomesticForeign, 0.1, 0.8);
        Assert.Contains(model.Warnings, warning => warning.Code == "correlationImplied");
        AssertWithin(4, model, 32768);
    }

    [Fact]
    public void The_correlation_rises_from_zero_without_a_jump_as_the_vols_fall()
    {
        double[] found =
        [
            .. from step in Enumerable.Range(0, 41)
               select Correlation(new TestMarket(PaperQuotes(), $"{{{WildRates}}}").ScaleVols(1.4 - 0.015 * step)),
        ];

        Assert.Equal(0, found[0]);
        Assert.True(found[^1] > 0.1);
        Assert.All(found.Zip(found[1..]), pair => Assert.InRange(pair.Second - pair.First, 0, 0.04));
    }

    [Fact]
    public void A_correlation_that_is_set_stands_even_at_zero()
    {
        var settings = """{"pairs":{"EURUSD":{"correlation":{"domesticForeign":0}}},""" + WildRates + "}";

        Assert.Equal(0, Correlation(new TestMarket(PaperQuotes(), settings).ScaleVols(0.8)));
    }

    [Fact]
    public void Mixing_by_tenor_gives_a_vol_of_variance_by_time_and_still_fits()
    {
        var whole = Lsv("1").Calibrate();
        var market = Lsv("""{"1Y":0.3,"3M":0.9}""");

        var model = market.Calibrate();

        var threeMonths = model.Fit.Quotes.First(quote => quote.Tenor == "3M").Time;
        XiTerm[] terms = [new(0, 0.9 * whole.Variance.Xi), new(threeMonths, 0.3 * whole.Variance.Xi)];
        Assert.Equal(terms, model.Variance.XiTerms!.Value);
        Assert.Equal((1, 2, ModelStatus.Ok), (whole.SchemaVersion, model.SchemaVersion, model.Status));
        AssertWithin(1, model, 32768);
        var next = market.ScaleVols(1.001).Calibrate();
        Assert.Equal(ModelStart.Warm, next.Start);
        AssertReplays(next);
    }

    [Theory]
    [InlineData("{}", "numbers by tenor")]
    [InlineData("""{"soon":0.5}""", "numbers by tenor")]
    [InlineData("""{"12M":0.5,"1Y":0.4}""", "numbers by tenor")]
    [InlineData("""{"3M":70}""", "mixing.3M is 70")]
    public void A_bad_mixing_is_refused(string mixing, string complaint) => Assert.Contains(
        complaint, SettingsJson.Parse(Encoding.UTF8.GetBytes(LsvSettings(mixing))).Failure?.Message,
        StringComparison.Ordinal);

    private static string LsvSettings(string mixing) =>
        """{"calibration":{"model":"lsv"},"pairs":{"EURUSD":{"mixing":""" + mixing + "}}}";

    private static TestMarket Lsv(string mixing) => new(PaperQuotes(), LsvSettings(mixing));

    private static double Correlation(TestMarket market) =>
        new CalibrationRun(market.Task, new(), new(TimeProvider.System), default)
            .Parameters(xiShare: 1, previous: null).Dynamics.Correlation.DomesticForeign;
}
