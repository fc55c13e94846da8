using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Conventions;

[JsonConverter(typeof(CamelCaseEnumConverter<DeltaKind>))]
internal enum DeltaKind
{
    /// <summary>The hedge is a spot deal, so the delta carries the foreign discount factor.</summary>
    Spot,

    /// <summary>The hedge is a forward.</summary>
    Forward,
}

[JsonConverter(typeof(CamelCaseEnumConverter<AtmKind>))]
internal enum AtmKind
{
    /// <summary>The strike at which a straddle has no delta.</summary>
    DeltaNeutral,

    /// <summary>The forward.</summary>
    Forward,
}

[JsonConverter(typeof(CamelCaseEnumConverter<ButterflyKind>))]
internal enum ButterflyKind
{
    /// <summary>ATM plus the quote is the one vol that strikes and prices both legs of a strangle.</summary>
    Broker,

    /// <summary>ATM plus the quote is the mean of the call's and the put's vols.</summary>
    Smile,
}

/// <summary>How holidays in the United States bear on a pair's dates.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<DollarHolidays>))]
internal enum DollarHolidays
{
    /// <summary>Nothing settles on one, but it counts as a day on the way to spot.</summary>
    Settlement,

    /// <summary>Nothing settles on one, and it does not count on the way to spot.</summary>
    EveryDay,

    /// <summary>A cross settles on one as on any other day.</summary>
    Ignored,
}

[JsonConverter(typeof(CamelCaseEnumConverter<PairSide>))]
internal enum PairSide
{
    Foreign,
    Domestic,
}
