using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>A position in one product on one pair. Strikes and barriers are exchange rates.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "product")]
[JsonDerivedType(typeof(VanillaTrade), "vanilla")]
[JsonDerivedType(typeof(DigitalTrade), "digital")]
[JsonDerivedType(typeof(OneTouchTrade), "oneTouch")]
[JsonDerivedType(typeof(NoTouchTrade), "noTouch")]
[JsonDerivedType(typeof(KnockOutTrade), "knockOut")]
[JsonDerivedType(typeof(KnockInTrade), "knockIn")]
[JsonDerivedType(typeof(TarnTrade), "tarn")]
[JsonDerivedType(typeof(AccumulatorTrade), "accumulator")]
[JsonDerivedType(typeof(PrdcTrade), "prdc")]
[JsonDerivedType(typeof(SpreadOptionTrade), "spreadOption")]
public abstract record Trade
{
    private protected Trade()
    {
    }

    /// <summary>Names the trade in the book: 1 to 200 characters.</summary>
    [JsonPropertyOrder(-2)]
    public required string Id { get; init; }

    /// <summary>The pair.</summary>
    [JsonPropertyOrder(-1)]
    public required CurrencyPair Pair { get; init; }

    /// <summary>The size, in the currency that the product names. Negative for a short position.</summary>
    public required double Notional { get; init; }

    /// <summary>The exchange rate fixed on each past date. These take precedence over streamed fixings.</summary>
    public ImmutableSortedDictionary<DateOnly, double>? PastFixings { get; init; }

    /// <summary>The currency that the trade is valued in.</summary>
    internal virtual Currency ValueCurrency => Pair.Domestic;

    /// <summary>The dates on which the payoff reads the exchange rate, in order.</summary>
    internal abstract ImmutableArray<DateOnly> FixingDates { get; }

    /// <summary>The trade with the rate of each of its dates up to <paramref name="today"/> that it lacks and the source has.</summary>
    internal Trade WithFixings(DateOnly today, Func<DateOnly, double?> source)
    {
        var fixings = PastFixings;
        foreach (var date in FixingDates.TakeWhile(date => date <= today))
        {
            if (fixings?.ContainsKey(date) != true && source(date) is { } rate)
                fixings = (fixings ?? ImmutableSortedDictionary<DateOnly, double>.Empty).Add(date, rate);
        }
        return fixings == PastFixings ? this : this with { PastFixings = fixings };
    }

    /// <summary>What is wrong with the product's own terms; null when nothing is.</summary>
    internal abstract string? Problem();
}
