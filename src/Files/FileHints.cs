using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Files.Names;

namespace LsvStream.Files;

/// <summary>What the user says that the files do not. Each is named in messages by its command-line flag.</summary>
internal sealed record FileHints
{
    /// <summary>The pair of a grid that names none, and the only pair wanted from any file.</summary>
    public CurrencyPair? Pair { get; init; }

    /// <summary>The date of quotes that have none.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The spot of <see cref="Pair"/>, in place of any in the files.</summary>
    public double? Spot { get; init; }

    /// <summary>The last FX day whose quotes are wanted.</summary>
    public DateOnly? Until { get; init; }

    /// <summary>The only sheets to read, of a workbook that has any of them.</summary>
    public IReadOnlyList<string> Sheets { get; init; } = [];

    public IReadOnlyList<Renaming> Renamings { get; init; } = [];

    /// <summary>What one forward point is worth, by which outrights become points.</summary>
    public Func<CurrencyPair, double> PipSizeOf { get; init; } = pair => new PairConventions(pair, new()).PipSize;

    public VolUnits? Units { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }
}

internal enum VolUnits
{
    Percent,
    Decimal,
}

internal static class VolUnitsExtensions
{
    public static double Divisor(this VolUnits units) => units == VolUnits.Percent ? 100 : 1;
}

internal enum DateOrder
{
    Dmy,
    Mdy,
}

internal enum DecimalMark
{
    Point,
    Comma,
}
