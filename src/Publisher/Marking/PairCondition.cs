using System.Collections.Immutable;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Publisher.Marking;

/// <summary>What bears on all of a pair's marks, beside its model. When it changes they are written again.</summary>
internal sealed record PairCondition(PairActivity Activity)
{
    /// <summary>Why nothing can be priced; null when the pair has a model to use.</summary>
    public Failure? Obstacle { get; init; }

    /// <summary>Whether the first model of a market is probably being made.</summary>
    public bool IsCalibrating { get; init; }

    public ModelWarning? StaleFeed { get; init; }

    public ModelWarning? StaleModel { get; init; }

    public ModelWarning? LoneSpot { get; init; }

    public ImmutableArray<Control> Controls { get; init; } = [];

    public IEnumerable<ModelWarning> Warnings => new[] { StaleFeed, StaleModel, LoneSpot }.OfType<ModelWarning>();

    /// <summary>The mark, with the controls named, and warned if its value still rests on the market.</summary>
    public Mark Stamp(Mark mark)
    {
        var isOver = mark.Paid
            || mark.State is TradeState.Expired or TradeState.KnockedOut or TradeState.TargetReached;
        ImmutableArray<string> ids = [.. Controls.Where(control => Affects(control, mark)).Select(each => each.Id)];
        return mark with
        {
            Controls = ids.IsEmpty ? null : ids,
            Warnings = isOver ? mark.Warnings : [.. mark.Warnings, .. Warnings.Except(mark.Warnings)],
        };
    }

    /// <summary>The weekend's start and end change no mark, so the activity is not compared.</summary>
    public bool Equals(PairCondition? other) =>
        other is not null
        && Obstacle == other.Obstacle
        && Warnings.SequenceEqual(other.Warnings)
        && Controls.SequenceEqual(other.Controls);

    public override int GetHashCode() => HashCode.Combine(Obstacle, StaleFeed, StaleModel);

    /// <summary>A void of an earlier day's ticks bears only on the barriers that were live then.</summary>
    private static bool Affects(Control control, Mark mark) =>
        control is not VoidSpot voided
        || FxDay.ValuationDate(voided.To) >= mark.ValuationDate
        || (mark.Watch is { } watch && !(voided.To < (watch.TradeTime ?? watch.QuoteTimeAtBooking)));
}
