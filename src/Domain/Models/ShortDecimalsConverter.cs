using System.Buffers;
using System.Collections.Immutable;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace LsvStream.Domain.Models;

/// <summary>
/// Writes numbers with few decimals from their digits. A model has thousands, and the general search is slow.
/// </summary>
internal sealed class ShortDecimalsConverter : JsonConverter<ImmutableArray<double>>
{
    private const int Places = 10;
    private const double Scale = 1e10;

    /// <summary>Below this, a number has at most 15 digits in units of the last place, so they are exact.</summary>
    private const double Largest = 1e5;
    private const int LongestText = 20;

    /// <summary>The two bytes of each text from 00 to 99.</summary>
    private static readonly ushort[] DigitPairs =
        [.. Enumerable.Range(0, 100).Select(n => BitConverter.ToUInt16([(byte)('0' + n / 10), (byte)('0' + n % 10)]))];

    public override ImmutableArray<double> Read(
        ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
            throw new JsonException();
        var values = ImmutableArray.CreateBuilder<double>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            values.Add(reader.GetDouble());
        return values.ToImmutable();
    }

    public override void Write(Utf8JsonWriter writer, ImmutableArray<double> value, JsonSerializerOptions options)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(2 + value.Length * (LongestText + 1));
        var length = TryFormat(value.AsSpan(), buffer);
        if (length > 0)
            writer.WriteRawValue(buffer.AsSpan(0, length), skipInputValidation: true);
        else
            WriteEach(writer, value);
        ArrayPool<byte>.Shared.Return(buffer);
    }

    private static void WriteEach(Utf8JsonWriter writer, ImmutableArray<double> numbers)
    {
        Span<byte> text = stackalloc byte[LongestText];
        writer.WriteStartArray();
        foreach (var number in numbers)
        {
            if (TryFormat(number, text) is > 0 and var length)
                writer.WriteRawValue(text[..length], skipInputValidation: true);
            else
                writer.WriteNumberValue(number);
        }
        writer.WriteEndArray();
    }

    /// <summary>The length of the whole array's text; 0 if it is empty, or if any number is not short.</summary>
    private static int TryFormat(ReadOnlySpan<double> numbers, Span<byte> text)
    {
        var at = 0;
        foreach (var number in numbers)
        {
            text[at] = at == 0 ? (byte)'[' : (byte)',';
            var length = TryFormat(number, text[(at + 1)..]);
            if (length == 0)
                return 0;
            at += 1 + length;
        }
        text[at] = (byte)']';
        return numbers.IsEmpty ? 0 : at + 1;
    }

    /// <summary>The length of a number's text, which has no trailing zeros; 0 if it is not short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TryFormat(double number, Span<byte> text)
    {
        var scaled = Math.Round(number * Scale);
        if (!(number is > 0 and < Largest && scaled / Scale == number))
            return 0;
        var (whole, fraction) = Math.DivRem((ulong)scaled, (ulong)Scale);
        var point = 1;
        if (whole < 10)
            text[0] = (byte)('0' + whole);
        else
            whole.TryFormat(text, out point, provider: CultureInfo.InvariantCulture);
        if (fraction == 0)
            return point;
        text[point] = (byte)'.';
        var decimals = text.Slice(point + 1, Places);
        for (var place = Places - 2; place >= 0; place -= 2, fraction /= 100)
            MemoryMarshal.Write(decimals[place..], DigitPairs[fraction % 100]);
        var last = Places - 1;
        while (decimals[last] == '0')
            last--;
        return point + 2 + last;
    }
}
