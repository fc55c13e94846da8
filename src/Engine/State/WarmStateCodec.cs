using System.Numerics;
using LsvStream.Domain.Models;

namespace LsvStream.Engine.State;

/// <summary>The opaque <c>warmState</c> of a model: little-endian values and a CRC, in base64.</summary>
internal static class WarmStateCodec
{
    /// <summary>Raise it when the layout or the grids change. An unknown version just means a cold start.</summary>
    public const int Version = 2;

    private const int UsualBytes = 1 << 16;

    public static string Encode(WarmState state)
    {
        using var bytes = new MemoryStream(UsualBytes);
        using var binary = new BinaryWriter(bytes);
        new WarmStateWriter(binary).Write(state);
        binary.Write(Checksum(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        return Convert.ToBase64String(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    /// <summary>Null unless the model has a whole, consistent state, of a version that this release reads.</summary>
    public static WarmState? Decode(ModelDocument model)
    {
        try
        {
            var bytes = Convert.FromBase64String(model.Provenance?.WarmState ?? "");
            var length = bytes.Length - sizeof(uint);
            if (length < 0 || Checksum(bytes.AsSpan(0, length)) != BitConverter.ToUInt32(bytes, length))
                return null;
            using var binary = new BinaryReader(new MemoryStream(bytes));
            var state = new WarmStateReader(binary).Read(model);
            return WarmStateRules.IsConsistent(state) ? state : null;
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
}
