using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Tests.Recalibration;
using LsvStream.Studies.Paper;
using LsvStream.Studies.Status;

namespace LsvStream.Engine.Tests.Planning;

public sealed class RatesDriftTests
{
    /// <summary>Both models of a move share their paths, so these few resolve a tenth of a basis point.</summary>
    private const int Paths = 1 << 12;

    /// <summary>Two runs of the particles differ by their own noise, which excuses no more than this.</summary>
    private const double MostNoiseBp = 0.5;

    [Fact]
    public void The_estimate_bounds_what_a_simulation_finds_after_each_kind_of_move()
    {
        var market = new TestMarket(TestMarket.Read(TestFiles.Sample("synthetic-usdjpy-10y.jsonl")));
        var study = new StatusStudy("ten years", new(
            new MarketSnapshot(market.Pair, 1, market.Quotes),
            market.Settings.For(market.Pair),
            StudyPlan.Quick with { Paths = Paths },
            TimeProvider.System,
            TestContext.Current.CancellationToken));

        var moves = study.Drift().ToList();

        Assert.All(moves, move => Assert.True(
            move.MeasuredBp <= move.AllowedBp + Math.Min(MostNoiseBp, 3 * move.NoiseBp), $"{move}"));
        Assert.InRange(moves.Count(move => move.MeasuredBp > 2 * MostNoiseBp), 4, moves.Count);
    }

    [Fact]
    public void A_term_of_xi_counts_for_its_share_of_the_time_to_expiry()
    {
        var flat = new HestonParameters(V0: 0.01, Kappa: 1.5, Theta: 0.01, Xi: 0.2, Rho: -0.3);
        var firstYear = flat with { XiTerms = [new(0, 0.3), new(1, flat.Xi)] };

        var whole = VarianceMove.OfGathered(flat, flat with { Xi = 0.3 }, expiry: 10);

        Assert.True(whole > 0);
        Assert.Equal(whole / 10, VarianceMove.OfGathered(flat, firstYear, expiry: 10), 1e-12);
    }
}
