using System.Collections.Immutable;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Risk;
using LsvStream.Domain.Trades;
using LsvStream.Messaging.State;

namespace LsvStream.Messaging;

/// <summary>Every topic of the service.</summary>
internal static class Topics
{
    /// <summary>Of the pair-keyed topics, and so the most calibrators or publishers that can share the work.</summary>
    public const int PairPartitions = 32;

    public static Topic Deposits { get; } = new("quotes.deposits", 4, false);

    public static Topic Caps { get; } = new("quotes.caps", 4, false);

    public static Topic Fx { get; } = new("quotes.fx", 8, false);

    public static Topic<Trade> Trades { get; } = new(new("trades", 8, true))
    {
        Serialize = TradeJson.Serialize,
        Parse = TradeJson.Parse,
        KeyOf = trade => trade.Id,
    };

    public static Topic<Fixing> Fixings { get; } = new(new("fixings", 1, true))
    {
        Serialize = FixingJson.Serialize,
        Parse = FixingJson.Parse,
        KeyOf = fixing => fixing.Key,
    };

    public static Topic<Control> Controls { get; } = new(new("controls", 1, true) { OptionalFeature = "controls" })
    {
        Serialize = ControlJson.Serialize,
        Parse = ControlJson.Parse,
        KeyOf = control => control.Id,
    };

    public static SequencedTopic<MarketSnapshot> Markets { get; } = new(new("markets", PairPartitions, true))
    {
        Serialize = MarketJson.Serialize,
        Parse = MarketJson.ParseSnapshot,
        KeyOf = market => market.Pair.ToString(),
        PairOf = market => market.Pair,
        SequenceOf = market => market.Sequence,
        WithSequence = (market, sequence) => market with { Sequence = sequence },
    };

    public static SequencedTopic<CurrencySnapshot> Currencies { get; } = new(new("currencies", 4, true))
    {
        Serialize = MarketJson.Serialize,
        Parse = MarketJson.ParseCurrency,
        KeyOf = rates => rates.Currency.ToString(),
        PairOf = _ => default,
        SequenceOf = rates => rates.Sequence,
        WithSequence = (rates, sequence) => rates with { Sequence = sequence },
    };

    public static SequencedTopic<ModelDocument> Models { get; } = new(new("models", PairPartitions, true))
    {
        Serialize = ModelJson.Serialize,
        Parse = ModelJson.Parse,
        KeyOf = model => model.Pair.ToString(),
        PairOf = model => model.Pair,
        SequenceOf = model => model.Sequence,
        WithSequence = (model, sequence) => model with { Sequence = sequence },
    };

    public static SequencedTopic<PairStatus> Status { get; } = new(new("status", 1, true))
    {
        Serialize = MarketJson.Serialize,
        Parse = MarketJson.ParseStatus,
        KeyOf = status => status.Pair.ToString(),
        PairOf = status => status.Pair,
        SequenceOf = status => status.Sequence,
        WithSequence = (status, sequence) => status with { Sequence = sequence },
    };

    public static SequencedTopic<Mark> Marks { get; } = new(new("marks", 8, true))
    {
        Serialize = MarkJson.Serialize,
        Parse = MarkJson.Parse,
        KeyOf = mark => mark.TradeId,
        PairOf = mark => mark.Pair,
        SequenceOf = mark => mark.Sequence,
        WithSequence = (mark, sequence) => mark with { Sequence = sequence },
    };

    public static SequencedTopic<BookTotals> Books { get; } = new(new("books", 1, true))
    {
        OptionalFeature = "totals",
        Serialize = BookJson.Serialize,
        Parse = BookJson.ParseTotals,
        KeyOf = totals => totals.Pair.ToString(),
        PairOf = totals => totals.Pair,
        SequenceOf = totals => totals.Sequence,
        WithSequence = (totals, sequence) => totals with { Sequence = sequence },
    };

    public static SequencedTopic<ClosePart> Closes { get; } = new(new("closes", 8, true))
    {
        OptionalFeature = "closes",
        Serialize = BookJson.Serialize,
        Parse = BookJson.ParseClose,
        KeyOf = part => part.Key,
        PairOf = part => part.Pair,
        SequenceOf = part => part.Sequence,
        WithSequence = (part, sequence) => part with { Sequence = sequence },
    };

    public static SequencedTopic<RiskPart> Risk { get; } = new(new("risk", 1, true))
    {
        OptionalFeature = "live risk",
        Serialize = RiskPart.Serialize,
        Parse = RiskPart.Parse,
        KeyOf = part => part.Key,
        PairOf = part => part.Pair,
        SequenceOf = part => part.Sequence,
        WithSequence = (part, sequence) => part with { Sequence = sequence },
    };

    public static Topic Heartbeats { get; } = new("heartbeats", 1, true) { OptionalFeature = "heartbeats" };

    public static Topic<Removal> Removals { get; } = new(new("removals", 1, true))
    {
        OptionalFeature = "keeping a trade removed after its topic has grown",
        Serialize = Removal.Serialize,
        Parse = Removal.Parse,
        KeyOf = removal => removal.Id,
    };

    public static Topic Rejects { get; } = new("rejects", 1, false);

    public static ImmutableArray<Topic> Quotes { get; } = [Fx, Deposits, Caps];

    public static ImmutableArray<Topic> All { get; } =
    [
        .. Quotes, Trades, Fixings, Markets, Currencies, Models, Status, Marks, Rejects,
        Controls, Books, Closes, Risk, Heartbeats, Removals,
    ];

    public static Topic For(Quote quote) => quote switch
    {
        FxQuote => Fx,
        CapQuote => Caps,
        _ => Deposits,
    };
}
