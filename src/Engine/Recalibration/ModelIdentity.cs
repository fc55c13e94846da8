using LsvStream.Domain.Models;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Recalibration;

/// <summary>Names a model by its pair, sequence and numbers, so that the same inputs give the same name.</summary>
internal static class ModelIdentity
{
    public static string Of(ModelDocument model, long sequence)
    {
        var high = 1u;
        var low = 2u;
        void Add(double value)
        {
            var bits = BitConverter.DoubleToUInt64Bits(value);
            var nextHigh = Hash.Combine(low, (uint)(bits >> 32));
            low ^= Hash.Combine(high, (uint)bits);
            high = nextHigh;
        }

        Add(model.AsOf.UtcTicks);
        Add(model.Spot);
        foreach (var quote in model.Fit.Quotes)
            Add(quote.Strike + quote.ModelVol + quote.MarketVol);
        foreach (var slice in model.Leverage.Slices)
            Add(slice.Values[slice.Values.Length / 2]);
        return $"{model.Pair}-{sequence}-{high:x8}{low:x8}";
    }
}
