using System.Globalization;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>What a point of a smile is the vol of.</summary>
public enum PillarKind
{
    /// <summary>The option at the money.</summary>
    Atm,

    /// <summary>A call.</summary>
    Call,

    /// <summary>A put.</summary>
    Put,

    /// <summary>The call less the put.</summary>
    RiskReversal,

    /// <summary>The strangle less the option at the money.</summary>
    Butterfly,
}

/// <summary>A point of a smile.</summary>
/// <param name="Kind">What it is the vol of.</param>
/// <param name="Delta">In percent, from 1 to 49; 0 at the money.</param>
[JsonConverter(typeof(TextValueConverter<Pillar>))]
public readonly record struct Pillar(PillarKind Kind, int Delta) : ITextValue<Pillar>
{
    private const int MaxDelta = 49;
    private static readonly string[] Suffixes = ["ATM", "C", "P", "RR", "BF"];

    /// <summary>At the money.</summary>
    public static Pillar Atm => new(PillarKind.Atm, 0);

    /// <summary>Whether <see cref="Parse"/> could have given it.</summary>
    internal bool IsValid => this == Atm || (Kind is > PillarKind.Atm and <= PillarKind.Butterfly && IsDelta(Delta));

    /// <summary>Reads <c>ATM</c>, or a delta and then <c>C</c>, <c>P</c>, <c>RR</c> or <c>BF</c>.</summary>
    public static Result<Pillar> Parse(string? text)
    {
        var name = text?.Trim().ToUpperInvariant() ?? "";
        if (name == "ATM")
            return Atm;
        var digits = name.AsSpan().IndexOfAnyExceptInRange('0', '9');
        if (digits is 1 or 2)
        {
            var delta = int.Parse(name.AsSpan(0, digits), CultureInfo.InvariantCulture);
            var kind = Array.IndexOf(Suffixes, name[digits..]);
            if (IsDelta(delta) && kind > 0)
                return new Pillar((PillarKind)kind, delta);
        }
        return Failure.BadInput(
            $"{UserText.Quote(text)} is not a pillar: use ATM, or a delta from 1 to {MaxDelta} and C, P, RR or BF.");
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Kind == PillarKind.Atm ? "ATM" : $"{Delta}{Suffixes.ElementAtOrDefault((int)Kind)}";

    private static bool IsDelta(int delta) => delta is >= 1 and <= MaxDelta;
}
