using System.Runtime.InteropServices;
using LsvStream.Domain.Models;
using LsvStream.Engine.Planning;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.State;

/// <summary>Reads a warm state, or throws <see cref="FormatException"/>. Arguments are in the stored order.</summary>
internal sealed class WarmStateReader(BinaryReader binary)
{
    private const int FirstVersion = 1;

    /// <param name="model">The model that holds the state. The first version left some of it to that.</param>
    public WarmState Read(ModelDocument model)
    {
        if (Numbers<int>() is not [var version and (FirstVersion or WarmStateCodec.Version), var level, var particles]
            || level is < 0 or > Resolution.FinestLevel)
            throw new FormatException();
        if (version == FirstVersion)
            return ReadFirstVersion(model, new(level), particles);
        return new(
            XiShare: binary.ReadDouble(),
            Grids: new(new(level), Variance: Variance(), Baselines: Each(Grid)),
            Rates: particles == 0 ? null : new(particles, Dynamics: Parameters(), Baselines: Each(Rates)),
            Simulated: Each(Simulated));
    }

    /// <summary>Every stage ran again on a change of parameters, so the model's own are those of its state.</summary>
    private WarmState ReadFirstVersion(ModelDocument model, Resolution resolution, int particles)
    {
        // The fit of the variance, and its warnings. Only a cut in its xi still matters.
        Numbers<double>();
        var warnings = Each(() => new ModelWarning(Code: binary.ReadString(), Message: binary.ReadString()));
        var wasCut = warnings.Any(warning => warning.Code == WarningCode.VarianceReduced);
        var grids = new GridState(resolution, model.Variance, Each(Grid));
        var rates = Each(() => new RatesBaseline(Target: Target(), Correction: Correction()));
        return new(
            XiShare: wasCut ? CalibrationPolicy.XiShares[1] : 1,
            grids,
            Rates: particles == 0 ? null : new(particles, Dynamics.Of(model), rates),
            Simulated: []);
    }

    private Dynamics Parameters() => new(
        Variance: Variance(),
        Domestic: Cir(),
        Foreign: Cir(),
        Correlation: Numbers<double>() is [var spotDomestic, var spotForeign, var domesticForeign]
            ? new(spotDomestic, spotForeign, domesticForeign)
            : throw new FormatException());

    private HestonParameters Variance()
    {
        if (Numbers<double>() is not [var v0, var kappa, var theta, var xi, var rho])
            throw new FormatException();
        var terms = Each(Term);
        return new(v0, kappa, theta, xi, rho) { XiTerms = terms.Length == 0 ? null : [.. terms] };
    }

    private XiTerm Term() => Numbers<double>() is [var time, var xi] ? new(time, xi) : throw new FormatException();

    private CirParameters? Cir() => Numbers<double>() switch
    {
        [] => null,
        [var g0, var kappa, var theta, var xi] => new(g0, kappa, theta, xi),
        _ => throw new FormatException(),
    };

    private GridBaseline Grid() => new(
        Target: Target(),
        Carry: binary.ReadDouble(),
        Seed: new(Offsets: Numbers<double>(), Aim: Numbers<double>()),
        Predictor: Table<Half>(),
        Error: Numbers<double>());

    private RatesBaseline Rates() => new(Target: Target(), Correction: Correction(), CarriedError: binary.ReadDouble());

    private RatesCorrection Correction() => new(
        Term: Table<Half>(),
        VarianceLift: Table<Half>(),
        Noise: Numbers<double>(),
        FloorError: Numbers<double>(),
        Effect: Numbers<double>());

    private SimulatedMiss Simulated() => new(
        Target: Target(), Uncertainty: binary.ReadDouble(), Miss: Numbers<double>(), StandardError: Numbers<double>());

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
