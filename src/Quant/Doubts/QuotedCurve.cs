using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Doubts;

/// <summary>A currency's rates as quoted, with no bootstrap: near enough to judge an order of magnitude.</summary>
internal sealed class QuotedCurve(Currency currency, IEnumerable<Quote> market)
{
    /// <summary>A rate of exactly zero is an empty field if those beside it are further from it than this.</summary>
    private const double NearZero = 0.002;

    private readonly List<RateQuote> rates =
    [
        .. market.OfType<RateQuote>()
            .Where(rate => rate.Currency == currency)
            .OrderBy(rate => rate.Tenor.ApproximateYears),
    ];

    public Currency Currency => currency;

    /// <summary>The continuous rate, linear between quotes and flat beyond them; null when none is quoted.</summary>
    public double? At(double years)
    {
        if (rates.Count == 0)
            return null;
        var shorter = rates.FindLast(rate => rate.Tenor.ApproximateYears <= years) ?? rates[0];
        var longer = rates.Find(rate => rate.Tenor.ApproximateYears >= years) ?? rates[^1];
        var width = longer.Tenor.ApproximateYears - shorter.Tenor.ApproximateYears;
        var share = width > 0 ? (years - shorter.Tenor.ApproximateYears) / width : 0;
        return double.Lerp(Continuous(shorter), Continuous(longer), share);
    }

    /// <summary>The rates of exactly zero that the curve does not pass through.</summary>
    public IEnumerable<RateQuote> Blanks()
    {
        foreach (var (place, rate) in rates.Index().Where(each => each.Item.Rate == 0))
        {
            var shorter = rates.Take(place).LastOrDefault(other => other.Rate != 0);
            var longer = rates.Skip(place).FirstOrDefault(other => other.Rate != 0);
            var beside = new[] { shorter, longer }.OfType<RateQuote>().Select(other => other.Rate).ToList();
            if (beside.Count > 0 && (beside.Min() > NearZero || beside.Max() < -NearZero))
                yield return rate;
        }
    }

    private static double Continuous(RateQuote quote)
    {
        var period = Math.Min(quote.Tenor.ApproximateYears, 1);
        return quote is ZeroQuote ? quote.Rate : Math.Log(1 + quote.Rate * period) / period;
    }
}
