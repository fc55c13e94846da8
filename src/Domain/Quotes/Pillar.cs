using System.Globalization;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

internal enum PillarKind
{
    Atm,
    Call,
    Put,
    RiskReversal,
    Butterfly,
}

/// <summary>A point of a smile. <paramref name="Delta"/> is in percent, and 0 at the money.</summary>
[JsonConverter(typeof(TextValueConverter<Pillar>))]
internal readonly record struct Pillar(PillarKind Kind, int Delta) : ITextValue<Pillar>
{
    private static readonly string[] Suffixes = ["ATM", "C", "P", "RR", "BF"];

    public static Pillar Atm => new(PillarKind.Atm, 0);

    /// <summary>Reads <c>ATM</c>, or a delta from 1 to 49 followed by <c>C</c>, <c>P</c>, <c>RR</c> or <c>BF</c>.</summary>
    public static Result<Pillar> Parse(string? text)
    {
        var name = text?.Trim().ToUpperInvariant() ?? "";
        if (name == "ATM")
            return Atm;
        var digits = name.AsSpan().IndexOfAnyExceptInRange('0', '9');
        if (digits is 1 or 2
            && int.Parse(name.AsSpan(0, digits), CultureInfo.InvariantCulture) is >= 1 and <= 49 and var delta
            && Array.IndexOf(Suffixes, name[digits..]) is > 0 and var kind)
            return new Pillar((PillarKind)kind, delta);
        return Failure.BadInput($"{UserText.Quote(text)} is not a pillar: use ATM, or a delta from 1 to 49 and C, P, RR or BF.");
    }

    public override string ToString() => Kind == PillarKind.Atm ? "ATM" : $"{Delta}{Suffixes[(int)Kind]}";
}
