using System.Collections.Immutable;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing.Marking;

namespace LsvStream.Quant.Pricing;

/// <summary>Marks trades on a model document. One instance may be used from many threads.</summary>
/// <remarks>
/// Vanillas, digitals, touches and barriers are valued by a backward PDE, and the other products on simulated paths. A
/// mark depends only on the model, the trade, <see cref="Paths"/> and <see cref="Seed"/>: not on the other trades, and
/// not on the number of cores.
/// </remarks>
public sealed class Pricer
{
    private const int MaxTradeYears = 50;
    private const double MeanDaysAYear = 365.25;

    /// <summary>How many paths, from 4,096 to 4,194,304, rounded up to a multiple of 4,096. Default 65,536.</summary>
    /// <remarks>TARNs and spread options use the first half, and other simulated products the first quarter.</remarks>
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

    /// <summary>Called about every millisecond on each working thread, which it may pause for urgent work.</summary>
    internal Action? GiveWay { get; init; }

    /// <summary>One mark for each trade, in order. One that cannot be valued has <see cref="Mark.Error"/>.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public ImmutableArray<Mark> Price(
        ModelDocument model, IEnumerable<Trade> trades, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(trades);
        Trade[] book = [.. trades];
        var writer = new MarkWriter(model);
        return [.. book.Zip(Value(model, book, cancellationToken), writer.Valued)];
    }

    internal static Pricer With(PricingSettings settings, Action? giveWay = null) =>
        new() { Paths = settings.Paths, Seed = settings.Seed, GiveWay = giveWay };

    internal PricingEffort Effort(CancellationToken cancellation) => new(Paths, Seed, GiveWay, cancellation);

    /// <summary>A unit of each trade, in order, or the reason why it has no value.</summary>
    internal Result<ValuedUnit>[] Value(ModelDocument model, Trade[] trades, CancellationToken cancellation)
    {
        if (Unusable(model) is { } unusable)
            return Array.ConvertAll(trades, Result<ValuedUnit> (_) => unusable);
        var refusals = Array.ConvertAll(trades, trade => Refusal(model, trade));
        Trade[] accepted = [.. trades.Where((_, k) => refusals[k] is null)];
        var values = new Queue<Result<ValuedUnit>>(new BookValuer(model, Effort(cancellation)).Value(accepted));
        return Array.ConvertAll(refusals, refusal => refusal ?? values.Dequeue());
    }

    private static Failure? Unusable(ModelDocument model)
    {
        if (ModelRules.Problem(model) is { } problem)
            return Failure.BadInput($"The model cannot be simulated: {problem}.");
        return model.ValuationDate == default
            ? Failure.MissingData("The model has no 'valuationDate' to count a trade's dates from.")
            : null;
    }

    private static Failure? Refusal(ModelDocument model, Trade trade)
    {
        if (TradeRules.Check(trade) is { } invalid)
            return invalid;
        if (model.Pair != default && model.Pair != trade.Pair)
            return Failure.BadInput($"The trade is on {trade.Pair}, but the model is of {model.Pair}.");
        var last = trade.FixingDates[^1];
        return last.DayNumber - model.ValuationDate.DayNumber > MaxTradeYears * MeanDaysAYear
            ? Failure.BadInput($"The trade runs to {last:O}, more than {MaxTradeYears} years ahead.")
            : null;
    }
}
