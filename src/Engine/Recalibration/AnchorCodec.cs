using System.Numerics;
using System.Runtime.InteropServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Engine.Recalibration;

/// <summary>Writes an anchor as the opaque <c>warmState</c> of a model: little-endian values and a CRC, in base64.</summary>
internal static class AnchorCodec
{
    /// <summary>Raise it when the layout or the grids change: a state of another version just means a cold start.</summary>
    private const int Version = 1;

    public static string Encode(Anchor anchor)
    {
        using var bytes = new MemoryStream(1 << 16);
        using var writer = new BinaryWriter(bytes);
        void Numbers<T>(params T[] values)
            where T : unmanaged
        {
            writer.Write(values.Length);
            writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
        }
        void Each<T>(IReadOnlyList<T> items, params Action<T>[] parts)
        {
            writer.Write(items.Count);
            foreach (var item in items)
                Array.ForEach(parts, part => part(item));
        }
        void Table(Half[][] rows) => Each(rows, row => Numbers(row));
        void Target(ExpiryTarget target)
        {
            Numbers(target.Time, target.Width, target.FirstQuoted, target.QuotedCount);
            Each([target.Moneyness, target.Vols], values => Numbers(values));
        }

        var (heston, rms, warnings) = anchor.Variance;
        Numbers(Version, anchor.Resolution.Level, anchor.Particles);
        Numbers(heston.V0, heston.Kappa, heston.Theta, heston.Xi, heston.Rho, rms);
        Each(warnings, w => writer.Write(w.Code), w => writer.Write(w.Message));
        Each(
            anchor.Grid, g => Target(g.Target), g => writer.Write(g.Carry), g => Numbers(g.Seed.Offsets), g => Numbers(g.Seed.Aim),
            g => Table(g.Predictor), g => Numbers(g.Error));
        Each(
            anchor.Rates, r => Target(r.Target), r => Table(r.Correction.Term), r => Table(r.Correction.VarianceLift),
            r => Numbers(r.Correction.Noise), r => Numbers(r.Correction.FloorError), r => Numbers(r.Correction.Effect));
        Each(anchor.Simulated, s => Numbers(s.Surprise), s => Numbers(s.StandardError));
        writer.Write(Checksum(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        return Convert.ToBase64String(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    /// <summary>Null when the text is not a whole, consistent state of this version.</summary>
    public static Anchor? Decode(string? text)
    {
        try
        {
            var bytes = Convert.FromBase64String(text ?? "");
            var length = bytes.Length - sizeof(uint);
            if (length < 0 || Checksum(bytes.AsSpan(0, length)) != BitConverter.ToUInt32(bytes, length))
                return null;
            using var reader = new BinaryReader(new MemoryStream(bytes));
            return Read(reader) is { } anchor && IsConsistent(anchor) ? anchor : null;
        }
        catch (Exception error) when (error is FormatException or IOException)
        {
            return null;
        }
    }

    /// <summary>A damaged table would otherwise pass for a measured one, and give a wrong leverage marked ok.</summary>
    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var sum = uint.MaxValue;
        foreach (var value in bytes)
            sum = BitOperations.Crc32C(sum, value);
        return sum;
    }

    private static Anchor? Read(BinaryReader reader)
    {
        int Count() =>
            reader.ReadInt32() is >= 0 and var count && count <= reader.BaseStream.Length - reader.BaseStream.Position
                ? count
                : throw new FormatException();
        T[] Numbers<T>()
            where T : unmanaged
        {
            var values = new T[Count()];
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }
        T[] Each<T>(Func<T> item) => [.. Enumerable.Range(0, Count()).Select(_ => item())];
        Half[][] Table() => Each(Numbers<Half>);
        ExpiryTarget Target() =>
            Numbers<double>() is [var time, var width, var first, var count] && Each(Numbers<double>) is [var moneyness, var vols]
                ? new(time, width, moneyness, vols, (int)first, (int)count)
                : throw new FormatException();

        if (Numbers<int>() is not [Version, >= 0 and <= Resolution.FinestLevel and var level, var particles]
            || Numbers<double>() is not [var v0, var kappa, var theta, var xi, var rho, var rms])
            return null;
        return new(
            new(new(v0, kappa, theta, xi, rho), rms, [.. Each(() => new ModelWarning(reader.ReadString(), reader.ReadString()))]),
            new(level),
            Each(() => new GridAnchor(
                Target(), reader.ReadDouble(), new(Numbers<double>(), Numbers<double>()), Table(), Numbers<double>())),
            particles,
            Each(() => new RatesAnchor(Target(), new(Table(), Table(), Numbers<double>(), Numbers<double>(), Numbers<double>()))),
            Each(() => new SimulatedAnchor(Numbers<double>(), Numbers<double>())));
    }

    private static bool IsConsistent(Anchor anchor)
    {
        var (spans, nodes) = (anchor.Grid.Length, new MoneynessGrid(anchor.Resolution.NodesASide).Count);
        bool SpanFits(GridAnchor span, int i)
        {
            var previous = i > 0 ? anchor.Grid[i - 1].Target : null;
            if (!(span.Target.Time > (previous?.Time ?? 0) && span.Target.Time <= 101))
                return false;
            var steps = anchor.Resolution.Steps(span.Target, previous).Length;
            var (rates, simulated) = (anchor.Rates.ElementAtOrDefault(i), anchor.Simulated.ElementAtOrDefault(i));
            double[]?[] perVol =
            [
                span.Target.Moneyness, span.Seed.Offsets, span.Seed.Aim, span.Error,
                simulated?.Surprise, simulated?.StandardError, rates?.Target.Vols,
                rates?.Target.Moneyness, rates?.Correction.Noise, rates?.Correction.FloorError, rates?.Correction.Effect,
            ];
            Half[][]?[] tables = [span.Predictor, rates?.Correction.Term, rates?.Correction.VarianceLift];
            return perVol.OfType<double[]>().All(values => values.Length == span.Target.Vols.Length && values.All(double.IsFinite))
                && tables.OfType<Half[][]>().All(rows => rows.Length == steps && rows.All(row => row.Length == nodes));
        }

        return spans > 0 && (anchor.Simulated.Length == 0 || anchor.Simulated.Length == spans)
            && anchor.Rates.Length == (anchor.Particles == 0 ? 0 : spans)
            && (anchor.Particles == 0 || (int.IsPow2(anchor.Particles) && anchor.Particles is >= 1024 and <= 1 << 20))
            && anchor.Grid.Select(SpanFits).All(fits => fits);
    }
}
