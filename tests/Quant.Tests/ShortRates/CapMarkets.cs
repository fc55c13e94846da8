using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Tests.ShortRates;

/// <summary>Quarterly caps on a curve whose zero rate rises by 10 bp a year.</summary>
internal static class CapMarkets
{
    public static CapMarket Of(
        CapVolType type, double rate, IEnumerable<(int Years, double Vol)> quotes, double offset = 0)
    {
        var times = Enumerable.Range(1, 30).Select(year => (double)year).ToArray();
        var curve = new DiscountCurve(
            [.. times], [.. times.Select(time => Math.Exp(-(rate + 0.001 * Math.Min(time, 10)) * time))]);
        return new(Currency.Parse("USD").Value, curve, [.. quotes.Select(quote =>
        {
            var caplets = Enumerable.Range(1, 4 * quote.Years - 1)
                .Select(i => new Caplet(i / 4.0, (i + 1) / 4.0, 0.25)).ToArray();
            var par = (curve.Discount(0.25) - curve.Discount(quote.Years))
                / caplets.Sum(c => c.Accrual * curve.Discount(c.End));
            var shift = type == CapVolType.ShiftedBlack ? 0.03 : 0;
            return new Cap(new(12 * quote.Years, TenorUnit.Month), type, quote.Vol, par + offset, shift, [.. caplets]);
        })]);
    }
}
