using LsvStream.Domain.Primitives;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Tests.Markets;

public class MarketResolverTests
{
    private const string Smile = "ATM=10 25RR=-1 25BF=0.3 10RR=-1.9 10BF=1";

    [Fact]
    public void A_pair_says_exactly_what_it_still_needs()
    {
        var desk = new Desk();
        string Needs() => desk.TryResolve().Failure is { Kind: FailureKind.MissingData } failure ? failure.Message : "";
        Assert.Equal(
            "EURUSD cannot be calibrated yet. It is missing a spot rate (fxSpot); at least one vol (fxVol); "
            + "USD and EUR rates (deposit, swap or zero), or one of them and forward points (fxForward).", Needs());
        desk.Spot(1.1).Smiles("1Y", "25RR=1").Rates("swap", "USD", "2Y=4");
        Assert.EndsWith("missing EUR rates (deposit, swap or zero) or forward points (fxForward).", Needs());
        desk.Points("ON=1");
        Assert.Contains("missing usable EUR rates", Needs());
        desk.Points("1Y=200");
        Assert.Contains("missing a usable vol (fxVol).", Needs());
        Assert.EndsWith("Dropped EURUSD 1Y 25RR: it gives no vol without that expiry's ATM.", Needs());
        Assert.Equal("1Y", desk.Atms("1Y=10").Resolve().Tenors());
    }

    [Fact]
    public void Other_pairs_quotes_do_not_move_the_date()
    {
        var desk = Desk.Flat().Atms("1Y=10");
        var others = new Desk("USDJPY").After(100).Spot(150).Rates("zero", "JPY", "1Y=1").Quotes;
        var market = new MarketResolver(desk.Pair, desk.Settings).Resolve([.. desk.Quotes, .. others]).Value;
        Assert.Equal((desk.Time, Desk.Date("2025-02-10"), 1.1), (market.AsOf, market.ValuationDate, market.Spot));
    }

    [Fact]
    public void A_quotes_own_expiry_stands_and_takes_its_wings_along()
    {
        var market = Desk.Flat().Smiles("1M", "ATM=10", expiry: "2025-03-06").Smiles("1M", "25RR=-1 25BF=0.3")
            .Resolve();
        var smile = Assert.Single(market.Smiles);
        Assert.Equal(
            (Desk.Date("2025-03-06"), Desk.Date("2025-03-10"), 24 / 365.0), (smile.Expiry, smile.Delivery, smile.Time));
        Assert.Equal(3, smile.Points.Length);
    }

    [Fact]
    public void Expired_overlong_and_doubled_expiries_are_dropped_by_name()
    {
        var market = Desk.Flat(settings: """{"maxExpiry":"5Y"}""").Atms("4W=9 5Y=10 7Y=10")
            .Smiles("ON", "ATM=10", expiry: "2025-02-10").After(1).Atms("1M=10").Resolve();
        Assert.Equal("1M 5Y", market.Tenors());
        Assert.StartsWith("Dropped EURUSD ON ATM:", market.Warning(WarningCode.ExpiredQuote));
        Assert.StartsWith("Dropped EURUSD 7Y ATM:", market.Warning(WarningCode.BeyondMaxExpiry));
        Assert.Equal("Dropped EURUSD 4W ATM: EURUSD 1M ATM has the same expiry date.", market.Warning(
            WarningCode.DuplicateQuote));
    }

    [Fact]
    public void Expiries_past_the_limit_are_dropped_by_name()
    {
        var market = Desk.Flat().Atms(string.Join(' ', Enumerable.Range(1, 101).Select(months => $"{months}M=10")))
            .Resolve();
        Assert.Equal(QuoteDates.MaxExpiries, market.Smiles.Length);
        Assert.StartsWith("Dropped EURUSD 101M ATM:", market.Warning(WarningCode.TooManyQuotes));
    }

    [Theory]
    [InlineData(0, 11, "{}", "")]
    [InlineData(0, 13, "{}", "EURUSD 1Y ATM.")]
    [InlineData(0, 2, """{"staleAfterHours":1}""", "EURUSD 1Y ATM.")]
    [InlineData(0, 37, "{}", "EURUSD 1Y ATM. USD 30Y zero. EUR 30Y zero.")]
    [InlineData(100, 59, "{}", "")] // Friday 20:00 to Monday 07:00
    public void Quotes_go_stale_in_trading_hours(double start, double hours, string settings, string stale)
    {
        var desk = Desk.Flat(settings: settings).After(start).Rates("zero", "USD", "30Y=4")
            .Rates("zero", "EUR", "30Y=2");
        var market = desk.Atms("1Y=10").After(hours).Spot(1.2).Resolve();
        Assert.All(market.Warnings, warning => Assert.Equal(WarningCode.StaleQuote, warning.Code));
        Assert.Equal(stale, string.Join(' ', market.Warnings.Select(warning => warning.Message.Split("): ")[1])));
    }

    [Fact]
    public void A_currency_without_a_calendar_is_named() => Assert.StartsWith(
        "KZT has no built-in holidays", Desk.Flat("USDKZT").Atms("1Y=10").Resolve().Warning(WarningCode.NoCalendar));

    [Fact]
    public void The_manual_explains_every_warning()
    {
        var lines = Directory.GetFiles(Path.Combine(TestFiles.Root, "docs"), "*.md").SelectMany(File.ReadLines);
        var firstCells = string.Concat(lines.Where(line => line.StartsWith('|')).Select(row => row.Split('|')[1]));
        Assert.All(typeof(WarningCode).GetFields(), code => Assert.Contains($"`{code.GetValue(null)}`", firstCells));
    }

    [Fact]
    public void A_spot_tick_leaves_moneyness_and_vols_to_the_bit()
    {
        var desk = Desk.Flat("USDJPY").Spot(150).Points("1Y=300").Smiles("1M 1Y 5Y", Smile);
        Assert.Equal(
            desk.Resolve().Smiles.SelectMany(smile => smile.Points).ToList(),
            desk.Spot(151).Resolve().Smiles.SelectMany(smile => smile.Points));
    }

    [Fact]
    public void A_vol_tick_leaves_the_curves_to_the_bit_even_if_it_costs_an_expiry()
    {
        var desk = Desk.Flat().Points("1Y=300").Smiles("1M 2M 3M 1Y", Smile);
        var before = desk.Resolve();
        var after = desk.Atms("2M=50").Resolve();
        Assert.Equal("1M 3M 1Y", after.Tenors());
        Assert.Equal<double>(before.Foreign.Curve.Discounts, after.Foreign.Curve.Discounts);
        Assert.Equal<double>(before.Domestic.Curve.Discounts, after.Domestic.Curve.Discounts);
    }

    [Fact]
    public void Vols_are_smooth_in_the_quotes_far_below_a_basis_point()
    {
        double PutVol(double bump) => Desk.Flat("USDJPY")
            .Smiles("1Y", $"ATM=16 25RR={-9.5 + bump} 25BF=0.2 10RR=-19 10BF=5.7").Resolve().Smiles[0].Points[0].Vol;
        Assert.Equal(PutVol(1e-2) - PutVol(-1e-2), 1e3 * (PutVol(1e-5) - PutVol(-1e-5)), 1e-7);
    }
}
