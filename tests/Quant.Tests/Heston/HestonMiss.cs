using LsvStream.Domain.Models;
using LsvStream.Quant.Heston;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Tests.Heston;

internal static class HestonMiss
{
    /// <summary>
    /// The root mean square of model less market vol, with the short rates of <paramref name="rates"/>.
    /// </summary>
    public static double RmsBp(IEnumerable<Smile> smiles, HestonParameters heston, ModelDocument? rates = null)
    {
        var misses = smiles.SelectMany(smile =>
        {
            var vols = new double[smile.Points.Length];
            new HestonSmile(smile.Time, smile.Points, rates?.Domestic.Cir, rates?.Foreign.Cir, FourierRule.Fast)
                .Vols(heston, vols);
            return smile.Points.Zip(vols, (point, vol) => vol - point.Vol);
        });
        return 1e4 * Math.Sqrt(misses.Average(miss => miss * miss));
    }
}
