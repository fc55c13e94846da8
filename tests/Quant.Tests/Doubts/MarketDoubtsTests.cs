using System.Collections.Immutable;
using System.Text;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Doubts;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Tests.Doubts;

public sealed class MarketDoubtsTests
{
    private static readonly DateTimeOffset Now = new(2025, 3, 14, 12, 0, 0, TimeSpan.Zero);
    private static readonly CurrencyPair Pair = CurrencyPair.Parse("EURUSD").Value;
    private static readonly string[] Tenors = ["1M", "6M", "1Y", "2Y", "5Y", "7Y"];
    private static readonly string[] Expiries = ["1M", "1Y", "2Y", "3Y", "5Y", "7Y"];
    private static readonly ModelDocument AnyModel =
        ModelJson.Parse(File.ReadAllBytes(TestFiles.Data("v1/model.json"))).Value;

    private static readonly ImmutableArray<Quote> Sound =
    [
        new FxSpotQuote(Now, Pair, 1.1),
        .. Tenors.Select(Parse).SelectMany(tenor => new Quote[]
        {
            new SwapQuote(Now, Pair.Domestic, tenor, 0.012),
            new SwapQuote(Now, Pair.Foreign, tenor, 0.003),
            new FxForwardQuote(Now, Pair, tenor, 110 * tenor.ApproximateYears),
            new FxVolQuote(Now, Pair, tenor, Pillar.Atm, 0.08),
        }),
    ];

    [Theory]
    [InlineData("EURUSD 5Y ATM", 2, "3Y 5Y")]
    [InlineData("EURUSD 7Y ATM", 2, "7Y")]
    [InlineData("EURUSD 1Y ATM", 0.5, "1Y")]
    [InlineData("EURUSD 1Y forward", 10, "1Y")]
    [InlineData("EURUSD 7Y forward", 10, "7Y")]
    [InlineData("USD 5Y swap", 0, "3Y 5Y 7Y")]
    [InlineData("USD 7Y swap", 0, "7Y")]
    public void A_wild_quote_with_no_history_is_named_on_the_options_that_rest_on_it(
        string name, double scale, string warned)
    {
        var model = ModelOf(Edit(quote => $"{InstrumentKey.Of(quote)}" == name, quote => Scale(quote, scale)));

        Assert.Equal(warned, Warned(model));
        var doubts = model.Warnings.Where(doubt => doubt.BearsOn is not null);
        Assert.All(doubts, doubt => Assert.Equal(name, doubt.Instrument));
    }

    [Fact]
    public void A_barrier_rests_on_every_quote_up_to_its_expiry()
    {
        var model = ModelOf(Edit(quote => $"{InstrumentKey.Of(quote)}" == "EURUSD 1Y ATM", quote => Scale(quote, 0.5)));
        NoTouchTrade Touch(string tenor) =>
            new() { Id = "t", Pair = Pair, Notional = 1, Expiry = Date(tenor), Upper = 2 };

        Assert.Empty(MarkDoubts.Of(model, Touch("6M")));
        Assert.Single(MarkDoubts.Of(model, Touch("5Y")));
    }

    [Theory]
    [InlineData("EURUSD spot", 3, "1M 1Y 2Y 3Y 5Y 7Y", 1)]
    [InlineData("ATM", 30, "1M 1Y 2Y 3Y 5Y 7Y", 1)]
    [InlineData("2Y ATM", 30, "2Y 3Y", 1)]
    [InlineData("5Y", 30, "3Y 5Y 7Y", 4)]
    [InlineData("swap", 1, "", 0)]
    public void A_stale_quote_is_named_on_the_options_that_rest_on_it(string name, int days, string warned, int count)
    {
        bool IsNamed(Quote quote) => $"{InstrumentKey.Of(quote)}".Contains(name, StringComparison.Ordinal);

        var model = ModelOf(Edit(IsNamed, quote => quote with { Time = Now.AddDays(-days) }));

        Assert.Equal(warned, Warned(model));
        Assert.Equal(count, model.Warnings.Count(warning => warning.Code == "staleQuote"));
    }

    [Theory]
    [InlineData(10, true, "0.00001")]
    [InlineData(0.01, true, "0.01")]
    [InlineData(0.0001, true, "1")]
    [InlineData(10, false, "0.00001")]
    [InlineData(0.01, false, "0.01")]
    [InlineData(0.0001, false, "1")]
    public void Points_at_the_wrong_scale_are_named_with_the_pip_size_that_fits(
        double scale, bool bothCurves, string fits)
    {
        var quotes = Edit(quote => quote is FxForwardQuote, quote => Scale(quote, scale))
            .RemoveAll(quote => !bothCurves && quote is SwapQuote swap && swap.Currency == Pair.Foreign);

        var warning = Assert.Single(ModelOf(quotes).Warnings, warning => warning.Code == "pointsScale");

        Assert.Contains($"A pipSize of {fits} would fit", warning.Message, StringComparison.Ordinal);
        Assert.Equal(DateSpan.All, warning.BearsOn);
    }

    [Fact]
    public void Held_quotes_and_controls_are_named_on_their_own_dates()
    {
        var withdrawal = ControlJson.Parse("""
            {"id":"w","type":"withdrawQuote","quote":{"type":"fxForward","pair":"EURUSD","tenor":"1Y"},
             "by":"desk","reason":"off market"}
            """u8).Value;
        var held = new HeldQuote(new FxVolQuote(Now, Pair, Parse("5Y"), Pillar.Atm, 0.16), Now, HoldCause.Jump);

        var model = ModelOf(new MarketSnapshot(Pair, 1, Sound) { Controls = [withdrawal], Held = [held] });

        Assert.Equal("1Y 3Y 5Y", Warned(model));
        Assert.Equal(
            "Control 'w', by 'desk', withdraws EURUSD 1Y fxForward: 'off market'.",
            Assert.Single(MarkDoubts.Of(model, Call("1Y"))).Message);
        Assert.Equal("quoteHeld", Assert.Single(MarkDoubts.Of(model, Call("5Y"))).Code);
    }

    [Theory]
    [InlineData("EURTRY-2022-11-29")]
    [InlineData("EURUSD-2016-02-05")]
    [InlineData("EURUSD-2019-12-30")]
    [InlineData("EURUSD-2023-08-03")]
    [InlineData("EURUSD-2025-02-10")]
    [InlineData("GBPUSD-2016-series")]
    [InlineData("NOKSEK-2019-12-30")]
    [InlineData("USDCNY-2024-12-13")]
    [InlineData("USDJPY-2008-12-15")]
    [InlineData("USDJPY-2025-02-10")]
    public void No_real_market_s_points_or_rates_are_suspected(string name)
    {
        var quotes = File.ReadLines(TestFiles.External($"markets/{name}.jsonl"))
            .SelectMany(line => QuoteJson.Parse(Encoding.UTF8.GetBytes(line)).Value);
        foreach (var day in quotes.GroupBy(quote => quote.Time.Date))
        {
            var warnings = ModelOf(new MarketSnapshot(CurrencyPair.Parse(name[..6]).Value, 1, [.. day])).Warnings;
            Assert.DoesNotContain(warnings, warning => warning.Code is "pointsScale" or "suspectQuote");
        }
    }

    [Fact]
    public void Many_controls_do_not_crowd_out_a_doubt()
    {
        var quotes = Edit(quote => $"{InstrumentKey.Of(quote)}" == "USD 7Y swap", quote => Scale(quote, 0));
        var voids = Enumerable.Range(0, 150).Select(
            minute => new VoidSpot(Pair, Now.AddMinutes(-minute - 1), Now.AddMinutes(-minute))
            {
                Id = $"{minute}",
                By = "desk",
                Reason = "bad feed",
            });

        var model = ModelOf(new MarketSnapshot(Pair, 1, quotes) { Controls = [.. voids] });

        Assert.Contains(model.Warnings, warning => warning.Message.Contains("exactly zero", StringComparison.Ordinal));
    }

    private static Tenor Parse(string tenor) => Tenor.Parse(tenor).Value;

    private static DateOnly Date(string tenor) =>
        new FxCalendar(Pair, new LsvSettings().For(Pair)).Option(DateOnly.FromDateTime(Now.Date), Parse(tenor)).Expiry;

    private static VanillaTrade Call(string tenor) =>
        new() { Id = "c", Pair = Pair, Notional = 1, Expiry = Date(tenor), OptionType = OptionType.Call, Strike = 1 };

    private static string Warned(ModelDocument model) =>
        string.Join(' ', Expiries.Where(tenor => MarkDoubts.Of(model, Call(tenor)).Any()));

    private static ImmutableArray<Quote> Edit(Func<Quote, bool> which, Func<Quote, Quote> edit) =>
        [.. Sound.Select(quote => which(quote) ? edit(quote) : quote)];

    private static Quote Scale(Quote quote, double scale) => quote switch
    {
        FxVolQuote vol => vol with { Vol = scale * vol.Vol },
        FxForwardQuote forward => forward with { Points = scale * forward.Points },
        _ => (RateQuote)quote with { Rate = scale * QuoteValue.Of(quote) },
    };

    private static ModelDocument ModelOf(ImmutableArray<Quote> quotes) => ModelOf(new MarketSnapshot(Pair, 1, quotes));

    /// <summary>A model with the market's warnings and date, which are all that a mark's doubts depend on.</summary>
    private static ModelDocument ModelOf(MarketSnapshot snapshot)
    {
        var settings = new LsvSettings().For(snapshot.Pair);
        var resolved = new MarketResolver(snapshot.Pair, settings).Resolve(snapshot.Quotes).Value;
        var market = new MarketDoubts(snapshot.Pair, settings).AddTo(resolved, snapshot);
        return AnyModel with { ValuationDate = market.ValuationDate, Warnings = market.Warnings };
    }
}
