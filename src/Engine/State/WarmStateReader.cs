using System.Runtime.InteropServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Engine.State;

/// <summary>Reads a warm state, or throws <see cref="FormatException"/>. Arguments are in the stored order.</summary>
internal sealed class WarmStateReader(BinaryReader binary)
{
    public WarmState Read()
    {
        if (Numbers<int>() is not [WarmStateCodec.Version, var level, var particles]
            || level is < 0 or > Resolution.FinestLevel)
            throw new FormatException();
        return new(
            Variance: Variance(),
            Resolution: new(level),
            Grid: Each(Grid),
            Particles: particles,
            Rates: Each(Rates),
            Simulated: Each(Simulated));
    }

    private VarianceFit Variance() => Numbers<double>() is [var v0, var kappa, var theta, var xi, var rho, var rmsBp]
        ? new(new(v0, kappa, theta, xi, rho), rmsBp, Warnings: [.. Each(Warning)])
        : throw new FormatException();

    private ModelWarning Warning() => new(Code: binary.ReadString(), Message: binary.ReadString());

    private GridBaseline Grid() => new(
        Target: Target(),
        Carry: binary.ReadDouble(),
        Seed: new(Offsets: Numbers<double>(), Aim: Numbers<double>()),
        Predictor: Table<Half>(),
        Error: Numbers<double>());

    private RatesBaseline Rates() => new(
        Target: Target(),
        Correction: new(
            Term: Table<Half>(),
            VarianceLift: Table<Half>(),
            Noise: Numbers<double>(),
            FloorError: Numbers<double>(),
            Effect: Numbers<double>()));

    private SimulatedMiss Simulated() => new(Miss: Numbers<double>(), StandardError: Numbers<double>());

    private ExpiryTarget Target() =>
        Numbers<double>() is [var time, var width, var firstQuoted, var quotedCount]
        && Table<double>() is [var moneyness, var vols]
            ? new(time, width, moneyness, vols, (int)firstQuoted, (int)quotedCount)
            : throw new FormatException();

    private T[][] Table<T>()
        where T : unmanaged => Each(Numbers<T>);

    private T[] Each<T>(Func<T> read) => [.. Enumerable.Range(0, Count()).Select(_ => read())];

    private T[] Numbers<T>()
        where T : unmanaged
    {
        var values = new T[Count()];
        binary.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    /// <summary>Every item takes a byte at least, so a false count cannot claim much memory.</summary>
    private int Count()
    {
        var count = binary.ReadInt32();
        var bytesLeft = binary.BaseStream.Length - binary.BaseStream.Position;
        return count >= 0 && count <= bytesLeft ? count : throw new FormatException();
    }
}
