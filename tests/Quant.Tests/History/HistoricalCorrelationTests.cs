using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.History;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace LsvStream.Quant.Tests.History;

public sealed class HistoricalCorrelationTests
{
    // The paper's.
    private const double SpotDomestic = -0.3024;
    private const double SpotForeign = 0.1226;
    private const double DomesticForeign = 0.6293;
    private const double Pip = 0.0001;

    private static readonly CurrencyPair Pair = CurrencyPair.Parse("EURUSD").Value;
    private static readonly Tenor Quarter = Tenor.Parse("3M").Value;

    [Fact]
    public void Estimates_centre_on_the_truth_and_scatter_by_their_stated_errors()
    {
        const int histories = 100;
        var estimates = Enumerable.Range(1, histories).Select(seed => Estimate(Walk(seed, days: 1000)).Value).ToList();

        Check(SpotDomestic, estimates.ConvertAll(each => each.SpotDomestic!));
        Check(SpotForeign, estimates.ConvertAll(each => each.SpotForeign!));
        Check(DomesticForeign, estimates.ConvertAll(each => each.DomesticForeign!));

        static void Check(double truth, List<SampleCorrelation> found)
        {
            var values = found.ConvertAll(each => each.Value);
            Assert.Equal(truth, values.Average(), tolerance: 0.025);
            Assert.InRange(values.StandardDeviation() / found.Average(each => each.StandardError), 0.8, 1.2);
        }
    }

    [Fact]
    public void Points_stand_in_for_a_currency_with_no_rates()
    {
        var history = Walk(seed: 1, days: 400);

        var quoted = Estimate(history).Value;
        var implied = Estimate(history.FindAll(quote => quote is not ZeroQuote { Currency.Code: "EUR" })).Value;

        Assert.Equal(quoted.SpotForeign!.Value, implied.SpotForeign!.Value, tolerance: 1e-6);
        Assert.Contains("forward", implied.ForeignSource, StringComparison.Ordinal);
    }

    [Fact]
    public void A_rate_that_never_moves_has_no_correlation_and_a_short_history_is_refused()
    {
        var still = Walk(seed: 1, days: 400)
            .ConvertAll(quote => quote is ZeroQuote { Currency.Code: "USD" } rate ? rate with { Rate = 0.04 } : quote);

        Assert.Null(Estimate(still).Value.SpotDomestic);
        Assert.NotNull(Estimate(still).Value.SpotForeign);
        Assert.Contains("an estimate needs 9", Estimate(Walk(seed: 1, days: 30)).Failure?.Message);
    }

    private static Result<HistoricalCorrelations> Estimate(List<Quote> history) =>
        HistoricalCorrelations.Estimate(Pair, history, Quarter, periodDays: 7, Pip);

    private static List<Quote> Walk(int seed, int days)
    {
        var factor = Matrix<double>.Build.DenseOfRowArrays(
            [1, SpotDomestic, SpotForeign], [SpotDomestic, 1, DomesticForeign], [SpotForeign, DomesticForeign, 1])
            .Cholesky().Factor;
        var normal = new Normal(new Random(seed));
        var walked = Vector<double>.Build.Dense(3);
        List<Quote> history = [];
        var times = Enumerable.Range(0, days)
            .Select(day => new DateTimeOffset(2020, 1, 6, 16, 0, 0, TimeSpan.Zero).AddDays(day))
            .Where(time => time.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));
        foreach (var time in times)
        {
            walked += factor * Vector<double>.Build.Random(3, normal);
            var spot = 1.1 * Math.Exp(0.005 * walked[0]);
            var domestic = 0.04 + 0.0004 * walked[1];
            var foreign = 0.02 + 0.0003 * walked[2];
            var forward = spot * Math.Exp((domestic - foreign) * Quarter.ApproximateYears);
            history.Add(new FxSpotQuote(time, Pair, spot));
            history.Add(new FxForwardQuote(time, Pair, Quarter, (forward - spot) / Pip));
            history.Add(new ZeroQuote(time, Pair.Domestic, Quarter, domestic));
            history.Add(new ZeroQuote(time, Pair.Foreign, Quarter, foreign));
        }
        return history;
    }
}
