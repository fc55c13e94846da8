using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.History;

/// <summary>The correlations of spot and the two short rates. One is null if a rate in it never moved.</summary>
/// <param name="SpotDomestic">Of the change in ln S with the change in the domestic rate.</param>
/// <param name="SpotForeign">The same with the foreign rate.</param>
/// <param name="DomesticForeign">Of the two rates' changes.</param>
/// <param name="Changes">How many changes the sample has.</param>
/// <param name="DomesticSource">The quote that stood for the domestic short rate.</param>
/// <param name="ForeignSource">The quote that stood for the foreign one.</param>
internal sealed record HistoricalCorrelations(
    SampleCorrelation? SpotDomestic, SampleCorrelation? SpotForeign, SampleCorrelation? DomesticForeign, int Changes,
    string DomesticSource, string ForeignSource)
{
    /// <summary>With fewer, the standard error is above 0.45 and the estimate says nothing.</summary>
    private const int FewestChanges = 8;

    /// <summary>Estimates them from the changes between one period's last quotes and the next's.</summary>
    /// <param name="pair">The pair.</param>
    /// <param name="history">Quotes of any instruments, in any order.</param>
    /// <param name="tenor">The rate quoted nearest to this stands for the short rate.</param>
    /// <param name="periodDays">
    /// The paper's are weeks, over which markets that close at different hours catch up.
    /// </param>
    /// <param name="pipSize">Of the pair's points, which imply the rate of a currency that has none quoted.</param>
    public static Result<HistoricalCorrelations> Estimate(
        CurrencyPair pair, IReadOnlyList<Quote> history, Tenor tenor, int periodDays, double pipSize)
    {
        var spots = Daily(history.OfType<FxSpotQuote>().Where(spot => spot.Pair == pair), spot => spot.Rate);
        if (spots.Count == 0)
            return Failure.MissingData($"The files hold no spot of {pair}.");
        var domestic = RateOf(pair.Domestic, history, tenor);
        var foreign = RateOf(pair.Foreign, history, tenor);
        var carry = CarryOf(pair, history, tenor, spots, pipSize);
        domestic ??= foreign?.Plus(carry, sign: 1);
        foreign ??= domestic?.Plus(carry, sign: -1);
        if (domestic is null || foreign is null)
            return Failure.MissingData($"{pair} needs a history of both currencies' rates, or of one and its points.");

        // Only days with all three count, since a stale quote would dilute every correlation.
        var days = spots.Keys.Intersect(domestic.ByDay.Keys).Intersect(foreign.ByDay.Keys)
            .GroupBy(day => day.DayNumber / periodDays, (_, period) => period.Max())
            .Order().ToList();
        if (days.Count <= FewestChanges)
        {
            return Failure.MissingData(
                $"Spot and both rates are quoted together in {days.Count} periods of {periodDays} days, "
                + $"and an estimate needs {FewestChanges + 1}.");
        }
        var steps = days.Zip(days.Skip(1)).ToList();
        // A change over a gap is scaled to one day's, so that it does not outweigh the rest.
        List<double> ChangesOf(Func<DateOnly, double> level) => steps.ConvertAll(step =>
            (level(step.Second) - level(step.First)) / Math.Sqrt(step.Second.DayNumber - step.First.DayNumber));
        var ofSpot = ChangesOf(day => Math.Log(spots[day]));
        var ofDomestic = ChangesOf(day => domestic.ByDay[day]);
        var ofForeign = ChangesOf(day => foreign.ByDay[day]);
        return new HistoricalCorrelations(
            SampleCorrelation.Of(ofSpot, ofDomestic), SampleCorrelation.Of(ofSpot, ofForeign),
            SampleCorrelation.Of(ofDomestic, ofForeign), steps.Count, domestic.Source, foreign.Source);
    }

    private static Dictionary<DateOnly, double> Daily<T>(IEnumerable<T> quotes, Func<T, double> value)
        where T : Quote => quotes.OrderBy(quote => quote.Time)
            .GroupBy(quote => FxDay.ValuationDate(quote.Time))
            .ToDictionary(day => day.Key, day => value(day.Last()));

    /// <summary>Of the instruments quoted on at least half as many days as any, the one nearest the tenor.</summary>
    private static List<T>? Nearest<T>(IEnumerable<T> quotes, Func<T, Tenor> tenorOf, Tenor wanted)
        where T : Quote
    {
        var instruments = quotes.GroupBy(quote => InstrumentKey.Of(quote), (_, each) => each.ToList()).ToList();
        int DaysOf(List<T> instrument) => instrument.DistinctBy(quote => FxDay.ValuationDate(quote.Time)).Count();
        var most = instruments.Select(DaysOf).DefaultIfEmpty().Max();
        return instruments.Where(instrument => 2 * DaysOf(instrument) >= most)
            .MinBy(instrument => Math.Abs(Math.Log(tenorOf(instrument[0]).ApproximateYears / wanted.ApproximateYears)));
    }

    private static RateSeries? RateOf(Currency currency, IReadOnlyList<Quote> history, Tenor tenor) =>
        Nearest(history.OfType<RateQuote>().Where(rate => rate.Currency == currency), rate => rate.Tenor, tenor)
            is { } rates
            ? new($"{InstrumentKey.Of(rates[0])}", Daily(rates, rate => rate.Rate))
            : null;

    /// <summary>The domestic rate less the foreign, which is ln(F / S) / T.</summary>
    private static RateSeries? CarryOf(
        CurrencyPair pair, IReadOnlyList<Quote> history, Tenor tenor, Dictionary<DateOnly, double> spots,
        double pipSize)
    {
        var forwards = history.OfType<FxForwardQuote>().Where(forward => forward.Pair == pair);
        if (Nearest(forwards, forward => forward.Tenor, tenor) is not { } points)
            return null;
        var years = points[0].Tenor.ApproximateYears;
        var byDay = Daily(points, forward => forward.Points * pipSize)
            .Where(day => spots.TryGetValue(day.Key, out var spot) && spot + day.Value > 0)
            .ToDictionary(day => day.Key, day => Math.Log(1 + day.Value / spots[day.Key]) / years);
        return new($"{InstrumentKey.Of(points[0])}", byDay);
    }

    private sealed record RateSeries(string Source, Dictionary<DateOnly, double> ByDay)
    {
        public RateSeries? Plus(RateSeries? carry, int sign) => carry is null
            ? null
            : new(
                $"{Source} and {carry.Source}",
                ByDay.Where(day => carry.ByDay.ContainsKey(day.Key))
                    .ToDictionary(day => day.Key, day => day.Value + sign * carry.ByDay[day.Key]));
    }
}
