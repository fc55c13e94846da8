using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>A target redemption note: a strip of forwards that ends once the holder's gains reach a target.</summary>
public sealed record TarnTrade : ForwardStripTrade
{
    /// <summary>The sum of gains that ends the trade, in units of the exchange rate. Losses do not count.</summary>
    /// <remarks>It may be left at 0, for none, when there is a <see cref="TargetCount"/>.</remarks>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Target { get; init; }

    /// <summary>The number of fixings with a gain that ends the trade, if the target has not.</summary>
    public int? TargetCount { get; init; }

    /// <summary>What the fixing that reaches the target pays.</summary>
    public required LastPayment LastPayment { get; init; }

    /// <summary>Gains from before the first of the listed fixings, in units of the exchange rate. Default 0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Accrued { get; init; }

    /// <summary>Fixings with a gain from before the first listed one. Default 0.</summary>
    public int? AccruedCount { get; init; }

    /// <summary>At or beyond this level, seen from the strike, the holder takes the other side.</summary>
    public double? Pivot { get; init; }

    /// <summary>The strike of that other side.</summary>
    public double? PivotStrike { get; init; }

    /// <summary>The knock-in of that other side: its loss is paid only at or beyond this level.</summary>
    public double? PivotKnockIn { get; init; }

    internal override string? Problem() =>
        base.Problem()
        ?? TargetProblem()
        ?? PivotProblem()
        ?? TradeRules.Named("lastPayment", LastPayment)
        ?? TradeRules.Within("accrued", Accrued, 0, TradeRules.MaxLevel);

    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);

    private string? TargetProblem() =>
        TradeRules.When(
            Target == 0 && TargetCount is null, "'target' is missing: give a positive number, or 'targetCount'.")
        ?? TradeRules.Level("target", Target == 0 ? null : Target)
        ?? TradeRules.Within("targetCount", TargetCount, 1, TradeRules.MaxFixings)
        ?? TradeRules.Within("accruedCount", AccruedCount, 0, TradeRules.MaxFixings)
        ?? TradeRules.When(AccruedCount is not null && TargetCount is null, "'accruedCount' needs 'targetCount'.");

    private string? PivotProblem()
    {
        if ((Pivot ?? PivotStrike ?? PivotKnockIn) is null)
            return null;
        if (Pivot is not { } pivot || PivotStrike is not { } farStrike)
            return "a pivot needs both 'pivot' and 'pivotStrike'.";
        return TradeRules.Level("pivot", pivot)
            ?? TradeRules.Level("pivotStrike", farStrike)
            ?? TradeRules.Level("pivotKnockIn", PivotKnockIn)
            ?? TradeRules.When(
                AllStrikes.Any(strike => GainSign * (pivot - strike) <= 0) || GainSign * (farStrike - pivot) <= 0,
                "'strike', 'pivot' and 'pivotStrike' must rise when 'side' is buy, and fall when it is sell.")
            ?? TradeRules.When(
                GainSign * (PivotKnockIn - farStrike) < 0,
                "'pivotKnockIn' must lie on the side of 'pivotStrike' where the holder loses.");
    }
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
