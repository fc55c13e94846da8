using System.Collections.Immutable;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Marks;

/// <summary>The sum of a pair's marks on one model, in the domestic currency.</summary>
internal sealed record BookTotals
{
    public int SchemaVersion { get; init => field = value == 0 ? 1 : value; } = 1;

    public required CurrencyPair Pair { get; init; }

    public long Sequence { get; init; }

    /// <summary>Empty while the pair has no model.</summary>
    public string ModelId { get; init => field = value ?? ""; } = "";

    public long ModelSequence { get; init; }

    public DateOnly? ValuationDate { get; init; }

    public DateTimeOffset? AsOf { get; init; }

    public double? Spot { get; init; }

    public Currency Currency => Pair.Domestic;

    public int Trades { get; init; }

    /// <summary>How many of the trades have paid, and are left out of the sums.</summary>
    public int Paid { get; init; }

    /// <summary>How many have an error in place of a value. The sums are complete only when none has.</summary>
    public int Failed { get; init; }

    public double Value { get; init; }

    /// <summary>The sum of the marks' errors: a bound, since they share their paths.</summary>
    public double StandardError { get; init; }

    /// <summary>Also the amount of the foreign currency that the book is long.</summary>
    public double Delta { get; init; }

    public double Gamma { get; init; }

    /// <summary>Null if a running trade has none, since part of the sum would mislead.</summary>
    public double? Theta { get; init; }

    /// <summary>How many of the summed marks have each warning code.</summary>
    public ImmutableSortedDictionary<string, int>? Warnings { get; init; }
}
