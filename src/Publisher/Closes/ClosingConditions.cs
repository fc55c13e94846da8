using LsvStream.Domain.Controls;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;
using LsvStream.Publisher.Marking;
using LsvStream.Publisher.Past;

namespace LsvStream.Publisher.Closes;

/// <summary>
/// Works out a pair's condition at the end of a past day. A close is made once the feed and the calibrator are at work
/// on the next, so it goes by quote times, and not by the service's clock.
/// </summary>
internal sealed class ClosingConditions(TopicTable<MarketSnapshot> markets, LsvSettings settings)
{
    /// <param name="model">The day's last model.</param>
    /// <param name="standing">The marks that stand, which may know that the model was behind its market.</param>
    public PairCondition Of(ModelDocument model, params IEnumerable<Mark> standing)
    {
        var market = markets.Find(model.Pair.ToString())?.Value;
        var spots = new SpotRecord(market, model, settings.Feed, model.ValuationDate);
        var spot = new WatchedTick(LoneSpot.TimeOf(model), model.Spot);
        var last = spots.Standing ?? spot;
        var silence = SpotCoverage.OpenTime(last.Time, FxDay.Close(model.ValuationDate), settings.Feed);
        return new(PairActivity.MarketShut)
        {
            StaleFeed = silence.TotalMinutes > settings.Feed.OutageMinutes ? BookWarning.StaleAtClose(last.Time) : null,
            StaleModel = Outdated(spots, spot, last) ?? WarnedOf(model, standing),
            LoneSpot = LoneSpot.Warning(market, model, settings.Feed),
            Controls = [.. (market?.Controls ?? []).Where(control => HadEffect(control, model))],
        };
    }

    private static ModelWarning? WarnedOf(ModelDocument model, IEnumerable<Mark> standing) => standing
        .Where(mark => mark.ModelSequence == model.Sequence)
        .SelectMany(mark => mark.Warnings)
        .FirstOrDefault(warning => warning.Code == BookWarning.StaleModelCode);

    /// <summary>A void acts on the day's ticks whenever it was given, and any other only through the model.</summary>
    private static bool HadEffect(Control control, ModelDocument model) => control is VoidSpot voided
        ? FxDay.ValuationDate(voided.From) <= model.ValuationDate
        : model.Warnings.Any(warning => warning.Message == control.Description);

    private ModelWarning? Outdated(SpotRecord spots, WatchedTick spot, WatchedTick last)
    {
        if (spots.IsVoided(spot))
            return BookWarning.StaleModel("Its spot has been voided.");
        return last.Rate != spot.Rate && (last.Time - spot.Time).TotalSeconds > settings.Book.StaleModelSeconds
            ? BookWarning.StaleModel($"The day's last tick was {last.Rate}, at {last.Time.UtcDateTime:s}Z.")
            : null;
    }
}
