using CsCheck;
using LsvStream.Domain.Trades;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Products;

public sealed class CallableTests
{
    private const int Period = 365;

    [Theory]
    [InlineData(5, 0.15, 0.11, null, false)]
    [InlineData(30, 0.15, 0.13, null, false)]
    [InlineData(30, 0.2, 0.2, 0.1, false)]
    [InlineData(10, 0.15, 0.17, 0.03, true)]
    public void With_one_factor_it_matches_a_lattice(int years, double foreign, double domestic, double? cap, bool swap)
    {
        var note = Note(years, foreign, domestic) with { Cap = cap, CouponsOnly = swap, Floor = swap ? -0.05 : 0 };
        var callable = note with { CallDates = note.Fixings[1..] };

        var marks = BlackScholes().Marks([note, callable], 65_536);

        AssertAgrees(OnLattice(note), marks[0], maxError: 3e-3);
        AssertAgrees(OnLattice(callable), marks[1], maxError: 1e-3);
        Assert.True(marks[0].Value - marks[1].Value > 10 * marks[1].StandardError);
    }

    [Fact]
    public void With_four_factors_it_is_never_worth_more_than_the_same_note_uncallable()
    {
        var model = Exact("heston-2cir");
        Gen.Select(Gen.Int[2, 6], Gen.Double[0, 0.2], Gen.Double[0, 0.3]).Seeded().Sample(
            (years, foreign, domestic) =>
            {
                var note = Note(years, foreign, domestic);

                var callable = model.Mark(note with { CallDates = note.Fixings });

                Assert.InRange(callable.Value!.Value, 0.5, model.Mark(note).Value!.Value);
            },
            iter: 20,
            threads: 1);
    }

    [Fact]
    public void Notice_of_a_call_makes_it_a_shorter_note()
    {
        var note = Note(5, 0.15, 0.11);

        var mark = BlackScholes().Mark(note with { CallDates = note.Fixings, CalledOn = note.Fixings[1] }, 65_536);

        AssertAgrees(OnLattice(Note(2, 0.15, 0.11)), mark, maxError: 1e-4);
    }

    private static PrdcTrade Note(int years, double foreignCoupon, double domesticCoupon) => (PrdcTrade)Unit(
        "prdc",
        $"'start':{Day(0)},'fixings':{Days(Enumerable.Range(1, years).Select(k => Period * k))},'initialRate':{Spot},"
        + $"'foreignCoupon':{foreignCoupon},'domesticCoupon':{domesticCoupon}");

    private static double OnLattice(PrdcTrade note)
    {
        var lattice = new SpotLattice(halfWidth: 6, nodesEachSide: 1500);
        var principal = note.CouponsOnly ? 0.0 : 1;
        double Coupon(double spot) =>
            Math.Clamp(note.ForeignCoupon * spot / Spot - note.DomesticCoupon, note.Floor, note.Cap ?? double.MaxValue);
        var values = Array.ConvertAll(lattice.Spots, _ => principal);
        foreach (var date in note.Fixings.Reverse())
        {
            var most = note.CallDates?.Contains(date) == true ? principal : double.MaxValue;
            double[] onDate = [.. values.Zip(lattice.Spots, (rest, spot) => Math.Min(rest, most) + Coupon(spot))];
            values = lattice.RollBack(onDate, Period);
        }
        return lattice.AtSpot(values);
    }
}
