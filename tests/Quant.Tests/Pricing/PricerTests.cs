using CsCheck;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing;
using MathNet.Numerics.Statistics;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Pricing;

public sealed class PricerTests
{
    private static readonly ModelDocument Hybrid = Exact("heston-2cir");

    private static readonly Trade[] Book =
    [
        Unit("noTouch", $"'expiry':{Day(333)},'upper':1.25,'payoutCurrency':'EUR'"),
        Unit("vanilla", $"'expiry':{Day(150)},'optionType':'put','strike':1.1"),
        Unit("digital", $"'expiry':{Day(40)},'optionType':'call','strike':1.14"),
        Unit("tarn", $"'fixings':{Days(Enumerable.Range(1, 11).Select(k => 30 * k))},"
            + "'side':'sell','strike':1.17,'target':0.2,'lastPayment':'none'"),
    ];

    [Fact]
    public void In_plus_out_is_the_vanilla_and_touch_plus_no_touch_is_the_bond()
    {
        Gen.Select(Gen.Int[1, 700], Gen.Double[0.9, 1.12], Gen.Double[1.14, 1.4], Gen.Double[1, 1.3], Gen.Bool).Seeded()
            .Sample(
            (days, lower, upper, strike, flag) =>
            {
                var barriers = $"'expiry':{Day(days)},'lower':{lower},'upper':{upper}";
                var option = $"'optionType':'{(flag ? "call" : "put")}','strike':{strike}";
                var cash = $"'payoutCurrency':'{(flag ? "EUR" : "USD")}'";
                var values = Hybrid.Marks(
                [
                    Unit("knockIn", $"{barriers},{option}"), Unit("knockOut", $"{barriers},{option}"),
                    Unit("vanilla", $"'expiry':{Day(days)},{option}"),
                    Unit("oneTouch", $"{barriers},{cash}"), Unit("noTouch", $"{barriers},{cash}"),
                ]).Select(mark => mark.Value!.Value).ToArray();

                Assert.Equal(values[2], values[0] + values[1], 1e-6);
                Assert.Equal((flag ? Hybrid.Foreign : Hybrid.Domestic).Curve.Discount(days / 365.0),
                    values[3] + values[4], 2e-5);
            }, iter: 20, threads: 1);
    }

    [Fact]
    public void Over_many_seeds_the_standard_error_of_a_simulated_mark_matches_its_real_spread()
    {
        var marks = Enumerable.Range(1, 100).Select(seed => Hybrid.Marks([Book[^1]], 16_384, seed)[0]).ToList();

        // A hundred samples give a deviation to 7%.
        var stated = marks.Select(mark => mark.StandardError!.Value).RootMeanSquare();
        Assert.InRange(marks.Select(mark => mark.Value!.Value).StandardDeviation() / stated, 0.8, 1.25);
    }

    [Fact]
    public void A_solved_mark_is_the_same_whatever_the_seed_and_the_paths()
    {
        var first = Hybrid.Marks(Book[..^1], paths: 4096, seed: 1);
        var second = Hybrid.Marks(Book[..^1], paths: 8192, seed: 2);

        Assert.Equal(first.Select(MarkJson.Serialize), second.Select(MarkJson.Serialize));
    }

    [Fact]
    public void A_mark_is_the_same_to_the_bit_whatever_else_is_in_the_book_and_whichever_threads_make_it()
    {
        Trade[] others =
        [
            Unit("oneTouch", $"'expiry':{Day(2500)},'lower':1"), Unit("oneTouch", $"'expiry':{Day(1500)},'lower':1"),
            Unit("accumulator", $"'fixings':{Days(Enumerable.Range(1, 400))},'side':'buy','strike':1.1"),
        ];
        var background = new Pricer { Paths = 16_384, GiveWay = () => Thread.Yield() };

        var together = background.Price(Hybrid, [.. Book, .. others], TestContext.Current.CancellationToken);

        Assert.Equal(
            Book.Select(trade => MarkJson.Serialize(Hybrid.Mark(trade, 16_384))),
            together[..Book.Length].Select(MarkJson.Serialize));
    }

    [Fact]
    public void A_tick_of_one_pip_moves_each_mark_by_its_delta_and_not_by_noise()
    {
        const double Pip = 1e-4;
        var growth = 1 + Pip / Hybrid.Spot;
        var ticked = Hybrid with
        {
            Spot = Hybrid.Spot + Pip,
            Fit = new()
            {
                Quotes =
                [.. Hybrid.Fit.Quotes.Select(quote => quote with { Strike = quote.Strike * growth })]
            },
        };

        Assert.All(Hybrid.Marks(Book, 65_536).Zip(ticked.Marks(Book, 65_536)), both =>
            Assert.InRange((both.Second.Value - both.First.Value)!.Value / (Pip * both.First.Delta!.Value), 0.9, 1.1));
    }

    [Fact]
    public void The_calibrated_vanillas_cut_the_error_of_an_option_between_their_strikes()
    {
        var withoutControls = Reference("heston-2cir") with { ValuationDate = Today };
        var put = Unit("spreadOption", $"'expiry':{Day(365)},'optionType':'put','initialRate':1.1");

        var uncontrolled = withoutControls.Mark(put, 16_384).StandardError!.Value;
        Assert.InRange(Hybrid.Mark(put, 16_384).StandardError!.Value, 0, 0.5 * uncontrolled);
    }

    [Fact]
    public void Stated_vols_that_the_paths_contradict_are_not_believed()
    {
        var edited = BlackScholes() with { Fit = BlackScholes(Vol - 0.01).Fit };

        var mark = edited.Mark(
            Unit("accumulator", $"'fixings':{Days(365)},'side':'buy','strike':1.25,'gearing':2"), 65_536);

        var exact = BlackScholesFormulas.Option(Spot, 365, 1.25, 1)
            - 2 * BlackScholesFormulas.Option(Spot, 365, 1.25, -1);
        AssertAgrees(exact, mark, 2e-4);
        Assert.Equal("fitNotReproduced", Assert.Single(mark.Warnings).Code);
    }

    [Fact]
    public void A_degraded_model_and_a_trade_past_the_last_expiry_are_flagged()
    {
        Trade Put(int days) => Unit("vanilla", $"'expiry':{Day(days)},'optionType':'put','strike':1.2");

        var marks = (BlackScholes() with { Status = ModelStatus.Degraded }).Marks([Put(730), Put(731)]);

        Assert.Equal(["degradedModel"], marks[0].Warnings.Select(warning => warning.Code));
        Assert.Equal(["degradedModel", "beyondLastExpiry"], marks[1].Warnings.Select(warning => warning.Code));
        Assert.Equal(ModelStatus.Degraded, marks[0].ModelStatus);
    }

    [Fact]
    public void A_trade_that_cannot_be_priced_says_why_and_disturbs_no_other()
    {
        var vanilla = (VanillaTrade)Book[1];

        var marks = BlackScholes().Marks(
        [
            vanilla with { Strike = double.NaN }, vanilla with { Pair = CurrencyPair.Parse("USDJPY").Value },
            vanilla with { Expiry = DateOnly.MaxValue }, vanilla with { Notional = -2 },
        ]);

        Assert.Collection(
            marks[..3].Select(mark => mark.Error!.Message),
            message => Assert.Contains("'strike'", message, StringComparison.Ordinal),
            message => Assert.Contains("USDJPY", message, StringComparison.Ordinal),
            message => Assert.Contains("50 years", message, StringComparison.Ordinal));
        var unit = BlackScholes().Mark(vanilla);
        Assert.Equal((-2 * unit.Value, 2 * unit.StandardError), (marks[3].Value, marks[3].StandardError));
    }

    [Fact]
    public void An_unusable_model_fails_each_trade_by_kind()
    {
        Assert.Equal(FailureKind.BadInput, (Hybrid with { Spot = -1 }).Mark(Book[0]).Error?.Kind);
        Assert.Equal(FailureKind.MissingData, Reference("heston-2cir").Mark(Book[0]).Error?.Kind);
        Assert.Equal(FailureKind.CalculationFailed,
            (Hybrid with { Variance = new(1e30, 1, 1e30, 1e20, 0) }).Mark(Book[1]).Error?.Kind);
    }

    [Fact]
    public void Cancellation_stops_the_simulation_within_a_block()
    {
        using var stop = new CancellationTokenSource();
        var blocks = 0;
        void CancelAtOnce()
        {
            Interlocked.Increment(ref blocks);
            stop.Cancel();
        }

        Assert.Throws<OperationCanceledException>(
            () => new Pricer { Paths = 1 << 22, GiveWay = CancelAtOnce }.Price(Hybrid, Book, stop.Token));

        Assert.InRange(blocks, 1, Environment.ProcessorCount);
    }
}
