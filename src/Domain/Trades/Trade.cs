using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>A position in one product on one pair. Strikes and barriers are exchange rates.</summary>
/// <remarks>Each product's file adds its name to this type, and its case to <see cref="IProductCases{T}"/>.</remarks>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "product")]
public abstract partial record Trade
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

    /// <summary>The size, in <see cref="NotionalCurrency"/>. Negative for a short position.</summary>
    public required double Notional { get; init; }

    /// <summary>The currency of the notional: either of the pair's. Default: the one that the product names.</summary>
    public Currency? NotionalCurrency { get; init; }

    /// <summary>The time of day of the expiry and of each fixing. Default: the pair's.</summary>
    public Cut? Cut { get; init; }

    /// <summary>The exchange rate fixed on each past date. These take precedence over streamed fixings.</summary>
    public ImmutableSortedDictionary<DateOnly, double>? PastFixings { get; init; }

    /// <summary>The desk's own notes, such as <c>book</c>. They change no value, and come back on the mark.</summary>
    public ImmutableSortedDictionary<string, string>? Labels { get; init; }

    /// <summary>The spot that stood at the cut of each date whose fixing may not have arrived.</summary>
    internal ImmutableDictionary<DateOnly, double>? SpotsAtCut { get; init; }

    /// <summary>The currency that the trade is valued in.</summary>
    internal virtual Currency ValueCurrency => Pair.Domestic;

    /// <summary>The currency that <see cref="Notional"/> is in.</summary>
    internal Currency NotionalUnit => NotionalCurrency ?? UnitCurrency;

    /// <summary>How many units of the product are held; negative when short.</summary>
    internal double Size => SignedNotional * UnitsPerNotional;

    /// <summary>How many units of the product one unit of <see cref="NotionalUnit"/> buys.</summary>
    internal double UnitsPerNotional =>
        NotionalUnit == UnitCurrency ? 1
        : NotionalUnit == Pair.Foreign ? NotionalRate
        : 1 / NotionalRate;

    /// <summary>The dates on which the payoff reads the exchange rate, in order.</summary>
    internal abstract ImmutableArray<DateOnly> FixingDates { get; }

    /// <summary>The day of its one payment, where the trade names one.</summary>
    internal virtual DateOnly? OwnDelivery => null;

    /// <summary>Whether the whole product was bought or sold, where <c>side</c> means that.</summary>
    internal virtual TradeSide? LongOrShort => null;

    /// <summary>The currency that one unit of the product is written on.</summary>
    private protected abstract Currency UnitCurrency { get; }

    /// <summary>The exchange rate at which a notional in the other currency is converted.</summary>
    private protected virtual double NotionalRate => 1;

    private double SignedNotional => LongOrShort == TradeSide.Sell ? -Math.Abs(Notional) : Notional;

    /// <summary>What every mark of the trade says, whatever the model.</summary>
    internal Mark Heading() => new()
    {
        TradeId = Id,
        Pair = Pair,
        Product = Product.Of(this).Name,
        Currency = ValueCurrency,
        Notional = double.IsFinite(Notional) ? SignedNotional : null,
        NotionalCurrency = NotionalUnit,
        Labels = Labels,
    };

    /// <summary>The instant at which the trade reads the exchange rate on a date.</summary>
    internal DateTimeOffset CutOn(DateOnly date, Cut pairCut) => (Cut ?? pairCut).On(date);

    /// <summary>The trade with each rate up to <paramref name="today"/> that it lacks and the source has.</summary>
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

    /// <summary>The trade, told which spot stood at a date's cut. It stands in until the fixing arrives.</summary>
    internal Trade WithSpotAtCut(DateOnly date, double rate) =>
        this with { SpotsAtCut = (SpotsAtCut ?? ImmutableDictionary<DateOnly, double>.Empty).SetItem(date, rate) };

    /// <summary>What is wrong with the product's own terms; null when nothing is.</summary>
    internal abstract string? Problem();

    /// <summary>Gives the trade to the case for its product.</summary>
    internal abstract T Match<T>(IProductCases<T> cases);
}

/// <summary>One case for each product, so that code which forgets a product does not compile.</summary>
internal partial interface IProductCases<out T>;
