using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>A target redemption note: a strip of forwards that ends once the holder's gains reach a target.</summary>
public sealed record TarnTrade : ForwardStripTrade
{
    /// <summary>The sum of gains that ends the trade, in units of the exchange rate. Losses do not count.</summary>
    public required double Target { get; init; }

    /// <summary>What the fixing that reaches the target pays.</summary>
    public required LastPayment LastPayment { get; init; }

    /// <summary>Gains from before the first of the listed fixings, in units of the exchange rate. Default 0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Accrued { get; init; }

    internal override string? Problem() =>
        base.Problem()
        ?? TradeRules.Level("target", Target)
        ?? TradeRules.Named("lastPayment", LastPayment)
        ?? TradeRules.Within("accrued", Accrued, 0, TradeRules.MaxLevel);

    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

/// <summary>What a TARN pays on the fixing that reaches its target.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<LastPayment>))]
public enum LastPayment
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>What was left of the target.</summary>
    Exact,

    /// <summary>The whole gain.</summary>
    Full,
}

[JsonDerivedType(typeof(TarnTrade), "tarn")]
public abstract partial record Trade;

internal partial interface IProductCases<out T>
{
    T Of(TarnTrade trade);
}
