using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Controls;

/// <summary>A desk's instruction, in force until its id is given a null value.</summary>
[JsonConverter(typeof(ControlConverter))]
internal abstract record Control
{
    public required string Id { get; init; }

    /// <summary>Who gave it.</summary>
    public required string By { get; init; }

    public required string Reason { get; init; }

    public abstract ControlType Type { get; }

    /// <summary>What it does, such as <c>pauses EURUSD</c>.</summary>
    public abstract string Effect { get; }

    /// <summary>The sentence that names it in models and marks.</summary>
    public string Description => $"Control {UserText.Quote(Id, ControlReader.MaxNameLength)}, "
        + $"by {UserText.Quote(By, ControlReader.MaxNameLength)}, {Effect}: "
        + $"{UserText.Quote(Reason, ControlReader.MaxReasonLength)}.";

    public abstract bool BearsOn(CurrencyPair pair);
}

/// <summary>The <c>type</c> field of a control.</summary>
internal enum ControlType
{
    VoidSpot,
    OverrideQuote,
    WithdrawQuote,
    PausePair,
    RemovePair,
    PairSettings,
}

/// <summary>A control of one pair.</summary>
internal abstract record PairControl(CurrencyPair Pair) : Control
{
    public override bool BearsOn(CurrencyPair pair) => pair == Pair;
}

/// <summary>Strikes out the spot ticks between two quote times, both included.</summary>
internal sealed record VoidSpot(CurrencyPair Pair, DateTimeOffset From, DateTimeOffset To) : PairControl(Pair)
{
    public override ControlType Type => ControlType.VoidSpot;

    public override string Effect => $"voids {Pair} spot from {From.UtcDateTime:s}Z to {To.UtcDateTime:s}Z";

    public bool Covers(DateTimeOffset time) => time >= From && time <= To;
}

/// <summary>Keeps a pair's market as it stands. Its ticks still count for barriers.</summary>
internal sealed record PausePair(CurrencyPair Pair) : PairControl(Pair)
{
    public override ControlType Type => ControlType.PausePair;

    public override string Effect => $"pauses {Pair}";
}

/// <summary>Forgets a pair's market, and keeps its quotes out.</summary>
internal sealed record RemovePair(CurrencyPair Pair) : PairControl(Pair)
{
    public override ControlType Type => ControlType.RemovePair;

    public override string Effect => $"removes {Pair}";
}

/// <summary>Lays a JSON object of a pair's settings over those of the file.</summary>
internal sealed record ChangeSettings(CurrencyPair Pair, string SettingsJson) : PairControl(Pair)
{
    private const int ShownLength = 200;

    public override ControlType Type => ControlType.PairSettings;

    public override string Effect => $"gives {Pair} the settings {UserText.Quote(SettingsJson, ShownLength)}";
}

/// <summary>Puts the desk's quote in place of the feed's. The quote's time means nothing.</summary>
internal sealed record OverrideQuote(Quote Quote) : Control
{
    public override ControlType Type => ControlType.OverrideQuote;

    public override string Effect => $"sets {InstrumentKey.Of(Quote)} to {QuoteValue.Of(Quote)}";

    public override bool BearsOn(CurrencyPair pair) => InstrumentKey.Of(Quote).BearsOn(pair);
}

/// <summary>Leaves instruments out of the market, whatever the feed sends.</summary>
internal sealed record WithdrawQuote(InstrumentFilter Instruments) : Control
{
    public override ControlType Type => ControlType.WithdrawQuote;

    public override string Effect => $"withdraws {Instruments}";

    public override bool BearsOn(CurrencyPair pair) => Instruments.Pattern.BearsOn(pair);
}
