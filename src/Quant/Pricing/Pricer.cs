using System.Collections.Immutable;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Pricing.Valuation;
using LsvStream.Quant.Products.Lifecycle;

namespace LsvStream.Quant.Pricing;

/// <summary>Marks trades on a model document by Monte Carlo. One instance may be used from many threads.</summary>
/// <remarks>
/// A mark depends only on the model, the trade, <see cref="Paths"/> and <see cref="Seed"/>: not on the other trades, and not
/// on the number of cores.
/// </remarks>
public sealed class Pricer
{
    private const int MaxTradeYears = 50;

    /// <summary>The number of paths, from 4,096 to 4,194,304, rounded up to a multiple of 4,096. Default 65,536.</summary>
    /// <remarks>Trades with several fixings to come cost far more a path, and use the first quarter.</remarks>
    public int Paths
    {
        get;
        init => field = value is >= PricingSettings.MinPaths and <= PricingSettings.MaxPaths
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(Paths), value, $"Use {PricingSettings.MinPaths} to {PricingSettings.MaxPaths} paths.");
    } = PricingSettings.DefaultPaths;

    /// <summary>The seed of the paths. Default 1.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Called about every millisecond on each simulating thread, which it may pause for more urgent work.</summary>
    internal Action? GiveWay { get; init; }

    internal static Pricer With(PricingSettings settings, Action? giveWay = null) =>
        new() { Paths = settings.Paths, Seed = settings.Seed, GiveWay = giveWay };

    /// <summary>One mark for each trade, in order. A trade that cannot be valued has <see cref="Mark.Error"/> set.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public ImmutableArray<Mark> Price(ModelDocument model, IEnumerable<Trade> trades, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(trades);
        var marks = new MarkWriter(model);
        if (Unusable(model) is { } unusable)
            return [.. trades.Select(trade => marks.Failed(trade, unusable))];

        var spread = new SpotSpread(model);
        var today = Today.Of(model, TradingClock.Of(model));
        var book = trades.Select(trade => (Trade: trade, Position: Refusal(model, trade) ?? Position.Of(trade, today))).ToList();
        var futures = book.Where(entry => entry.Position is { IsSuccess: true, Value.Future: not null });
        var values = new PayoffValuer(model, spread, PathBudget.Of(Paths), Seed, GiveWay)
            .Value(futures.Select(entry => entry.Position.Value.Future!), cancellationToken);
        return
        [
            .. book.Select(entry => entry.Position switch
            {
                { Failure: { } failure } => marks.Failed(entry.Trade, failure),
                { Value.Future: { } future } => Valued(entry.Trade, entry.Position.Value, values[future]),
                _ => Valued(entry.Trade, entry.Position.Value, default(UnitValue)),
            }),
        ];

        Mark Valued(Trade trade, Position position, Result<UnitValue> future)
        {
            var mark = marks.Valued(trade, position, future);
            return mark with { Paid = position.IsPaid, Warnings = position.Warnings.AddRange(mark.Warnings) };
        }
    }

    private static Failure? Unusable(ModelDocument model) =>
        ModelRules.Problem(model) is { } problem ? Failure.BadInput($"The model cannot be simulated: {problem}.")
        : model.ValuationDate == default ? Failure.MissingData("The model has no 'valuationDate' to count a trade's dates from.")
        : null;

    private static Failure? Refusal(ModelDocument model, Trade trade) =>
        TradeRules.Check(trade)
        ?? (model.Pair != default && model.Pair != trade.Pair
            ? Failure.BadInput($"The trade is on {trade.Pair}, but the model is of {model.Pair}.")
        : trade.FixingDates[^1].DayNumber - model.ValuationDate.DayNumber > MaxTradeYears * 365.25
            ? Failure.BadInput($"The trade runs to {trade.FixingDates[^1]:O}, more than {MaxTradeYears} years ahead.")
        : null);
}
