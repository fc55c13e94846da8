using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Service;

/// <summary>
/// A three-month market with no caps, for tests of the plumbing that should not spend their time calibrating.
/// </summary>
internal static class SmallMarket
{
    public static readonly DateTimeOffset Time = new(2016, 3, 18, 16, 0, 0, TimeSpan.Zero);

    public static ImmutableArray<Quote> Of(string name)
    {
        var pair = CurrencyPair.Parse(name).Value;
        Tenor[] tenors = [new(1, TenorUnit.Month), new(3, TenorUnit.Month)];
        (string Pillar, double Vol)[] smile = [("ATM", 0.1), ("25RR", -0.005), ("25BF", 0.003)];
        return
        [
            new DepositQuote(Time, pair.Domestic, tenors[^1], 0.01),
            new DepositQuote(Time, pair.Foreign, tenors[^1], 0.01),
            new FxSpotQuote(Time, pair, 1.1),
            .. from tenor in tenors from point in smile select new FxVolQuote(
                Time, pair, tenor, Pillar.Parse(point.Pillar).Value, point.Vol),
        ];
    }

    public static string NoTouch(string id, string pair, double notional = 1e6) =>
        $$"""{"id":"{{id}}","pair":"{{pair}}","product":"noTouch","expiry":"2016-05-18","""
        + $$""" "upper":1.2,"notional":{{notional}}}""";

    public static Task SendAsync(this WireClient wire, params ImmutableArray<Quote> quotes) =>
        wire.SendBytesAsync("quotes.fx", null, QuoteJson.Serialize(quotes));
}
